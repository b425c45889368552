// Records what a release promises. See test/fixtures/releases/README.md.
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, readdirSync } from "node:fs";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { describeFields, describeFlags, wordsOf } from "./command-line.js";
import { recordAwkward } from "./record-awkward.js";

const NUMBERS = ["age", "spend"];
const MIXED = [...NUMBERS, "plan", "member"];
const LIBRARY_MODELS = {
  kmeans: ["KMeans", { features: NUMBERS, missing: "skip" }],
  "kmeans-manhattan": ["KMeans", { features: NUMBERS, distance: "manhattan", scale: "minmax" }],
  "kmeans-minkowski": ["KMeans", { features: NUMBERS, distance: "minkowski", p: 3, engine: "sql" }],
  "kmeans-text": ["KMeans", { text: ["note"], distance: "cosine" }],
  "canopy-vector": ["CanopyKMeans", { features: ["age", "taste"], columnWeights: { taste: 40 } }],
  "canopy-weighted": ["CanopyKMeans", { features: NUMBERS, weightColumn: "visits", scale: "auto" }],
  kprototypes: ["KPrototypes", { features: MIXED, scale: "standard" }],
  "kprototypes-paper": [
    "KPrototypes",
    { features: [...MIXED, "visits"], categorical: ["visits"], distance: "paper", missing: "skip" },
  ],
  scos: ["SpectralClustering", { features: NUMBERS, scale: "standard" }],
  "ascos-landmarks": ["SpectralClustering", { features: NUMBERS, method: "ascos", landmarks: 40 }],
} as const;
const COMMAND_MODELS = {
  "command-default": "cluster rows.json --ignore note,taste --label group",
  "command-canopy": "cluster rows.json --columns age,spend --t1 2 --t2 1",
  "command-kmeans": "cluster rows.json --method kmeans --columns age,spend --missing fill",
  "command-scos": "cluster rows.json --method scos --columns age,spend --scale minmax",
  "command-ascos": "cluster rows.json --method ascos --k 3 --columns age,spend",
};
const OTHER_COMMANDS = [
  "sweep rows.json --columns age,spend --k 2..4 --label group",
  "predict models/command-default.json new-rows.json --label group",
  "schema rows.json",
  `sql "SELECT 1 AS a, 9007199254740993 AS b, 1.50 AS c, DATE '2024-02-29' AS d, map(1, X'00') AS e"`,
  "doctor --preset speed",
  "server status",
];

const [checkout, commit] = [resolve(process.argv[2]), process.argv[3]];
const folder = fileURLToPath(new URL(`../fixtures/releases/${commit}`, import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), "sparkwright-record-"));
const release = await import(pathToFileURL(join(checkout, "dist/index.js")).href);

function pathOf(name: string) {
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  return join(folder, name);
}

/** Writes JSON with a line for each item, down to the given depth. */
function save(name: string, value: object, depth = 1) {
  const lines = (item: object, left: number): string => {
    if (left === 0) return JSON.stringify(item);
    if (Array.isArray(item)) return `[\n${item.map((it) => lines(it, left - 1)).join(",\n")}\n]`;
    const entries = Object.entries(item).map(
      ([k, it]) => `${JSON.stringify(k)}: ${lines(it, left - 1)}`,
    );
    return `{\n${entries.join(",\n")}\n}`;
  };
  writeFileSync(pathOf(name), `${lines(value, depth)}\n`);
}

async function run(args: string[]) {
  // An empty state folder keeps this machine's own server out of the record.
  const env = { ...process.env, SPARKWRIGHT_STATE_DIR: scratch };
  const main = join(checkout, "dist/cli/main.js");
  return execFileSync(process.execPath, [main, ...args], { env, encoding: "utf8", stdio: "pipe" });
}

/** Three groups, with gaps. `blur` moves rows between the groups, where a label is easily changed. */
function makeRows(count: number, blur: number) {
  return Array.from({ length: count }, (_, row) => {
    const group = row % 3;
    const near = (centre: number, spread: number, salt: number) =>
      Number((centre + spread * blur * Math.sin(row * salt + blur)).toFixed(2));
    const words = ["late parcel refund", "great price quality", "login password reset"];
    return {
      age: row % 13 === 5 ? null : near(25 + 20 * group, 4, 12.9),
      spend: near([900, 5000, 2500][group], 300, 7.3),
      visits: 1 + (row % 4),
      plan: row % 11 === 7 ? null : ["basic", "plus", "café", "unseen"][blur > 1 ? row % 4 : group],
      member: row % 5 < 2 * group,
      taste: [near(group, 0.2, 3.1), near(-group, 0.2, 5.7)],
      note: `${words[group]} ${words[row % 2].split(" ")[row % 3]}`,
      group: "abc"[group],
    };
  });
}

function recordPrograms() {
  const examples = readdirSync(join(checkout, "examples")).filter((name) => name.endsWith(".ts"));
  const read = (name: string) => readFileSync(join(checkout, name), "utf8");
  const pages = ["README.md", ...readdirSync(join(checkout, "docs")).map((name) => `docs/${name}`)];
  const samples = pages
    .filter((page) => page.endsWith(".md"))
    .flatMap((page) =>
      [...read(page).matchAll(/^ *```(?:ts|typescript)\n(.*?)^ *```$/gms)].map(([, code], at) => [
        `sample-${basename(page, ".md")}-${at + 1}.ts`,
        code,
      ]),
    );
  const programs = [...examples.map((name) => [name, read(`examples/${name}`)]), ...samples];
  save("programs.json", Object.fromEntries(programs));
}

async function recordLibraryModels() {
  const spark = await release.connect();
  const input = await release.readInput(spark, pathOf("rows.json"));
  for (const [name, [estimator, options]] of Object.entries(LIBRARY_MODELS)) {
    const model = await new release[estimator]({ k: 3, missing: "fill", ...options }).fit(
      input.data,
    );
    await model.save(pathOf(`models/${name}.json`));
  }
  await input.close();
  await spark.close();
}

async function recordCommands() {
  const fields: Record<string, string[]> = {};
  const record = async (line: string, ...more: string[]) => {
    fields[line] = describeFields(
      JSON.parse(await run([...wordsOf(line, pathOf), ...more, "--json"])),
    );
  };
  for (const [name, line] of Object.entries(COMMAND_MODELS)) {
    await record(line, "--out", join(scratch, name));
    copyFileSync(join(scratch, name, "model.json"), pathOf(`models/${name}.json`));
  }
  for (const line of OTHER_COMMANDS) await record(line);
  save("json-fields.json", fields);
}

async function recordLabels(rows: object[]) {
  const labels: Record<string, unknown> = {};
  for (const name of Object.keys({ ...LIBRARY_MODELS, ...COMMAND_MODELS })) {
    const model = await release.loadModel(pathOf(`models/${name}.json`));
    labels[name] = rows
      .map((row) => model.assign(row))
      .map((it) => it && [it.cluster, it.distance]);
  }
  save("labels.json", labels);
}

const newRows = makeRows(36, 4);
const inAwkward = (name: string) => pathOf(`awkward/${name}`);
save("awkward/labels.json", await recordAwkward(release, run, inAwkward, scratch), 2);
save("rows.json", makeRows(90, 1));
save("new-rows.json", newRows);
save("flags.json", await describeFlags(run));
recordPrograms();
await recordLibraryModels();
await recordCommands();
await recordLabels(newRows);
rmSync(scratch, { recursive: true });
