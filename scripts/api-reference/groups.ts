import { Comment, CommentTag, Converter, ReflectionKind, type Application } from "typedoc";

/** Each group of exports, with the source files that belong to it. The first match counts. */
const GROUPS: Readonly<Record<string, RegExp>> = {
  Errors: /\/([\w-]+-error|errors)$/,
  Sessions: /^(jobs\/connect|connect\/|dataframe\/session\/)/,
  Jobs: /^(jobs\/|report\/summary)/,
  Clustering: /^(ml\/|model$)/,
  MLlib: /^mllib\//,
  Plots: /^report\//,
  "Input files": /^input\//,
  "Columns and functions": /^dataframe\/(column|functions)\//,
  "Types and values": /^dataframe\/(types|typing|values)\//,
  "Reading and writing": /^dataframe\/io\//,
  Streaming: /^dataframe\/streams\//,
  DataFrames: /^dataframe\//,
  Servers: /^server\//,
};

export const GROUP_ORDER = [
  "Jobs",
  "Clustering",
  "MLlib",
  "Plots",
  "Input files",
  "Sessions",
  "DataFrames",
  "Columns and functions",
  "Types and values",
  "Reading and writing",
  "Streaming",
  "Servers",
  "Errors",
  "*",
];

/** Groups the exports by their folders, and the functions of `F` by their files. */
export function groupBySource(app: Application): void {
  app.converter.on(Converter.EVENT_RESOLVE_BEGIN, (context) => {
    const exported = (context.project.children ?? []).flatMap(({ children }) => children ?? []);
    const functions = exported.find(({ name }) => name === "F")?.children ?? [];
    for (const reflection of [...exported, ...functions]) {
      if (reflection.kindOf(ReflectionKind.Module)) continue;
      const [declaration] = context.getSymbolFromReflection(reflection)?.declarations ?? [];
      const file = declaration
        .getSourceFile()
        .fileName.replace(/^.*\/api-declarations\/|\.d\.ts$/g, "");
      const group = functions.includes(reflection) ? titleOf(file) : groupOf(file);
      if (group === undefined) app.logger.warn(`${reflection.name}, from ${file}, has no group`);
      reflection.comment ??= new Comment();
      reflection.comment.blockTags.push(
        new CommentTag("@group", [{ kind: "text", text: group ?? "Other" }]),
      );
    }
  });
}

function groupOf(file: string): string | undefined {
  return Object.keys(GROUPS).find((group) => GROUPS[group].test(file));
}

/** `dataframe/functions/tuple-sketches` is "Tuple sketches". */
function titleOf(file: string): string {
  const words = file.slice(file.lastIndexOf("/") + 1).replaceAll("-", " ");
  return words[0].toUpperCase() + words.slice(1);
}
