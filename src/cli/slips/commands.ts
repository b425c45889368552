import { maskSecrets } from "../../common/secrets.js";
import { shellWord } from "../../common/shell-word.js";
import { closestSpelling } from "../../common/spelling.js";
import { quote } from "../../common/wording.js";
import type { CommandEntry } from "../commands/index.js";
import { synonyms } from "./synonyms.js";

const OTHER_NAMES = synonyms({
  cluster: "fit train run segment clustering",
  "cluster --method canopy": "canopy",
  "cluster --method kmeans": "kmeans",
  "cluster --method kprototypes": "kprototypes kmodes",
  "cluster --method scos": "scos spectral",
  "cluster --method ascos": "ascos",
  predict: "assign apply score transform label",
  sweep: "elbow tune",
  schema: "describe inspect columns info",
  sql: "query",
  doctor: "check",
  "server start": "up",
  "server stop": "down kill shutdown",
  "server stop, and then server start": "restart",
  "--version": "version",
});

/** Says what is wrong with arguments that name no command, and how to mend them. */
export function explainCommand(
  args: readonly string[],
  entries: readonly CommandEntry[],
  parents: readonly string[] = [],
): string {
  const names = entries.map(({ name }) => name);
  const choices = `The commands${parents.map((parent) => ` of ${parent}`).join("")} are ${names.join(", ")}`;
  const word = args.at(0);
  if (word === undefined) return `Name a command. ${choices}`;
  const entry = entries.find(({ name }) => name === word);
  if (entry && "commands" in entry)
    return explainCommand(args.slice(1), entry.commands, [...parents, word]);

  const later = args.find((arg) => names.includes(arg));
  if (later) return `The command comes first: ${["sparkwright", ...parents, later].join(" ")} ...`;
  if (/^-(v|V|version)$/.test(word)) return `There is no flag ${word}. Did you mean --version?`;
  const meant = meantCommand(word, entries);
  if (meant) return `There is no command ${quote(word)}. Did you mean ${meant}?`;
  if (word.startsWith("-") && word !== "-") return `Name a command. ${choices}`;
  if (parents.length === 0 && /[./\\]|^-$/.test(word)) {
    return `Name a command before the input: sparkwright cluster ${shellWord(maskSecrets(word))}`;
  }
  return `There is no command ${quote(word)}. ${choices}`;
}

function meantCommand(word: string, entries: readonly CommandEntry[]): string | undefined {
  const lines = new Map(OTHER_NAMES);
  for (const entry of entries) {
    lines.set(entry.name, entry.name);
    for (const { name } of "commands" in entry ? entry.commands : []) {
      lines
        .set(name, `${entry.name} ${name}`)
        .set(`${entry.name}-${name}`, `${entry.name} ${name}`);
    }
  }
  const own = entries.map(({ name }) => name);
  const closest = closestSpelling(word, [...own, ...lines.keys()]);
  return closest && lines.get(closest);
}
