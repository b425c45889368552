// Describes a command line by what it prints, so that one description suits every release.

/** Runs a command line that must succeed, and gives its standard output. */
export type Run = (args: string[]) => Promise<string>;

/** The arguments of each command, and each flag with its form and choices, one fact in each text. */
export async function describeFlags(run: Run, words: string[] = []): Promise<string[]> {
  const help = await run([...words, "--help"]);
  const command = ["sparkwright", ...words].join(" ");
  const facts = [...help.matchAll(/^Usage: (.*)/gm)].map(([, usage]) => usage);
  for (const [, flag, text] of help.matchAll(/^ {2}(?:-\w,| {3}) (--[\w-]+)(.*(?:\n {8}.*)*)/gm)) {
    const notes = [...text.replace(/\s+/g, " ").matchAll(/\[(?!default:)([^\][]+)\](?= \[|$)/g)];
    const forms = notes.flatMap(([, note]) => note.split(", "));
    for (const form of forms.length > 0 ? forms : ["VALUE"])
      facts.push(`${command} ${flag} ${form}`);
  }
  for (const [, word] of help.matchAll(new RegExp(`^ {2}${command} (\\w+) {2}`, "gm"))) {
    facts.push(...(await describeFlags(run, [...words, word])));
  }
  return facts;
}

/** Each field of a JSON value with its type, such as `.clusters[].size number`. */
export function describeFields(value: unknown, path = ""): string[] {
  if (value === null) return [];
  if (typeof value !== "object") return [`${path} ${typeof value}`];
  const inner = Array.isArray(value)
    ? [`${path} array`, ...value.flatMap((item) => describeFields(item, `${path}[]`))]
    : [
        `${path} object`,
        ...Object.entries(value).flatMap(([key, item]) => describeFields(item, `${path}.${key}`)),
      ];
  return [...new Set(inner)];
}

/** The words of a recorded command line, with its file names turned into paths. */
export function wordsOf(line: string, pathOf: (name: string) => string): string[] {
  return [...line.matchAll(/"[^"]*"|\S+/g)].map(([word]) =>
    word.endsWith(".json") ? pathOf(word) : word.replaceAll('"', ""),
  );
}
