// An option's description and default stand in its zod schema, where typedoc cannot see them.
import { Comment, Converter, type Application } from "typedoc";
import { z } from "zod";
import { coreOf, type OptionShape } from "../../src/cli/command.js";
import { inputOptionsSchema } from "../../src/input/options.js";
import { clusterOptions, predictOptions, sweepOptions } from "../../src/jobs/options.js";
import { canopyOptions } from "../../src/ml/canopy/options.js";
import { kMeansOptions } from "../../src/ml/kmeans/options.js";
import { kPrototypesOptions } from "../../src/ml/kprototypes/options.js";
import { spectralOptions } from "../../src/ml/spectral/options.js";

const SCHEMAS: Readonly<Record<string, { shape: OptionShape }>> = {
  CanopyKMeansOptions: canopyOptions,
  ClusterJobOptions: clusterOptions,
  InputOptions: inputOptionsSchema,
  KMeansOptions: kMeansOptions,
  KPrototypesOptions: kPrototypesOptions,
  PredictJobOptions: predictOptions,
  SpectralOptions: spectralOptions,
  SweepJobOptions: sweepOptions,
};

/** Adds a table of its options to the page of each type that comes from a schema. */
export function tabulateOptions(app: Application): void {
  app.converter.on(Converter.EVENT_RESOLVE_END, ({ project }) => {
    for (const [name, { shape }] of Object.entries(SCHEMAS)) {
      const reflection = project.getChildByName(["sparkwright", name]);
      if (!reflection) throw new Error(`${name} is no longer exported`);
      const rows = Object.entries(shape)
        .sort()
        .map(([option, schema]) => rowOf(option, schema));
      const table = ["| Option | Type | Default | Meaning |", "| - | - | - | - |", ...rows];
      reflection.comment ??= new Comment();
      reflection.comment.summary.push({ kind: "text", text: `\n\n${table.join("\n")}` });
    }
  });
}

function rowOf(option: string, schema: z.ZodType): string {
  const fallback: unknown = schema.safeParse(undefined).data;
  const isShown = fallback !== undefined && typeof fallback !== "object";
  const cells = [
    `\`${option}\``,
    typeOf(schema),
    isShown ? `\`${JSON.stringify(fallback)}\`` : "",
    schema.description ?? coreOf(schema).description ?? "",
  ];
  return `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
}

function typeOf(schema: z.ZodType): string {
  const core = coreOf(schema);
  if (core instanceof z.ZodEnum) return core.options.map((choice) => `\`"${choice}"\``).join(", ");
  if (core instanceof z.ZodUnion) return (core.options as z.ZodType[]).map(typeOf).join(" or ");
  return core instanceof z.ZodPipe || core instanceof z.ZodRecord ? "object" : core.type;
}
