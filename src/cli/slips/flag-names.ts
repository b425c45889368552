import { z } from "zod";
import { shellWord } from "../../common/shell-word.js";
import { bareWord, closestSpelling } from "../../common/spelling.js";
import { flagName } from "../../jobs/command-line.js";
import { coreOf, type Command } from "../command.js";
import type { CommandEntry } from "../commands/index.js";
import { synonyms } from "./synonyms.js";

/** As scikit-learn, pandas, R and Spark call them, without case and punctuation. */
const OTHER_NAMES = synonyms({
  k: "n clusters nclusters numclusters numberofclusters groups segments range krange mink maxk kmin kmax",
  method: "m algorithm algo",
  seed: "randomstate randomseed",
  columns: "c cols features featurecols select usecols include only",
  ignore: "exclude drop omit without id",
  categorical: "categories cat factors nominal",
  label: "target truth class labelcol",
  "weight-column": "weight weights weightcol sampleweight",
  scale: "standardize standardise normalize normalise scaler",
  missing: "impute dropna fillna",
  "missing-values": "na navalues nastrings nullvalue",
  out: "o output outdir outputdir save dest",
  overwrite: "f force replace",
  delimiter: "d sep separator delim",
  encoding: "charset",
  "skip-lines": "skip skiprows",
  sheet: "sheetname",
  remote: "master server url host connect",
  distance: "metric distancemeasure",
  "max-iterations": "maxiter iterations iter",
  tolerance: "tol",
  restarts: "ninit nstart runs",
  neighbours: "nneighbors knn",
  limit: "rows head",
  version: "v",
});
const OPERAND_NAMES = synonyms({
  input: "input in i file data path csv table",
  model: "model",
  query: "query e q",
});

export function flagsOf(command: Command): string[] {
  return Object.keys(command.options).map(flagName);
}

/** The command's flag that a word stands for, with its dashes. */
export function meantFlag(word: string, command: Command): string | undefined {
  const negations = Object.entries(command.options)
    .filter(([, schema]) => coreOf(schema) instanceof z.ZodBoolean)
    .map(([name]) => `no-${flagName(name)}`);
  const flags = [...flagsOf(command), ...negations, "help", "version"];
  const bare = bareWord(word);
  const other = OTHER_NAMES.get(bare);
  const meant =
    flags.find((flag) => bareWord(flag) === bare) ??
    flags.find((flag) => flag === other) ??
    flags.find((flag) => bare.length >= 3 && bareWord(flag).startsWith(bare)) ??
    closestSpelling(bare, flags);
  return meant && `--${meant}`;
}

/** Names the first flag that the command lacks, and what was meant. Undefined if there is none. */
export async function explainUnknownFlag(
  args: readonly string[],
  { words, command }: { readonly words: readonly string[]; readonly command: Command },
  entries: readonly CommandEntry[],
): Promise<string | undefined> {
  const known = flagsOf(command).flatMap((flag) => [
    `--${flag}`,
    `--no-${flag}`,
    ...(flag.length === 1 ? [`-${flag}`] : []),
  ]);
  const typed = args
    .map((arg) => arg.split("=")[0])
    .find((arg) => /^-+[a-z]/i.test(arg) && !known.includes(arg));
  if (typed === undefined) return undefined;
  const name = words.join(" ");
  const problem = `${name} has no flag ${typed}`;

  const operands = Object.keys(command.operands ?? {});
  if (operands.includes(OPERAND_NAMES.get(bareWord(typed)) ?? "")) {
    return `${problem}. Its form is: sparkwright ${name} ${operands.join(" ").toUpperCase()} [options]`;
  }
  const owners = await commandsWith(typed.slice(2), entries);
  const isSynonym = flagsOf(command).includes(OTHER_NAMES.get(bareWord(typed)) ?? "");
  const meant = owners.length > 0 && !isSynonym ? undefined : meantFlag(typed, command);
  if (meant) return `${problem}. Did you mean ${meant}?`;
  if (owners.length > 0) return `${problem}, which is for ${owners.join(" and ")}`;
  return `${problem}. sparkwright ${name} --help lists them`;
}

async function commandsWith(flag: string, entries: readonly CommandEntry[]): Promise<string[]> {
  const owners: string[] = [];
  for (const entry of entries) {
    if ("commands" in entry) {
      owners.push(
        ...(await commandsWith(flag, entry.commands)).map((name) => `${entry.name} ${name}`),
      );
    } else if (flagsOf(await entry.load()).includes(flag)) {
      owners.push(entry.name);
    }
  }
  return owners;
}

/** For a flag that ends the line, or whose value starts with a dash and so looks like a flag. */
export function explainMissingValue(flag: string, args: readonly string[]): string {
  const next = args.at(args.findLastIndex((arg) => arg.replace(/^-+/, "") === flag) + 1);
  const isValue = next !== undefined && !next.startsWith("--");
  return `--${flag} needs a value${isValue ? `. For one that starts with a dash, write --${flag}=${shellWord(next)}` : ""}`;
}
