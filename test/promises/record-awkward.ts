// Records models whose inputs can be read in more than one way, with the labels of each path.
import { copyFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { percentWorkbook } from "../input/percent-workbook.js";
import { wordsOf, type Run } from "./command-line.js";

const CATEGORIES = ["plan", "tier", "rate", "grade", "day"];
const LIBRARY_MODELS = {
  categories: ["KPrototypes", { features: ["x", ...CATEGORIES], categorical: CATEGORIES }],
  cosine: ["KMeans", { features: ["taste"], distance: "cosine", missing: "skip" }],
  "cosine-landmarks": ["SpectralClustering", { features: ["taste"], distance: "cosine" }],
  text: ["KMeans", { text: ["note"], distance: "cosine" }],
  "text-landmarks": ["SpectralClustering", { text: ["note"] }],
  "one-row": ["KMeans", { features: ["x", "far"], k: 4 }],
  "given-centres": ["KMeans", { features: ["x"], centres: [[1], [11], [21]] }],
} as const;
/** The command that fits each model, and the file that it then labels. */
const COMMAND_MODELS = {
  "command-outliers": ["rows.csv --columns x,far --scale none", "new-rows.csv"],
  "command-log": ["rows.csv --k 3 --columns x,income", "new-rows.csv"],
  "command-categories": [
    `rows.csv --k 3 --columns x,${CATEGORIES} --categorical ${CATEGORIES}`,
    "new-rows.csv",
  ],
  "command-missing-code": [
    "rows.csv --k 3 --columns x,level --missing-values=-999",
    "new-rows.csv",
  ],
  "command-percent-text": ["rows.csv --k 3 --columns share", "new-rows.csv"],
  "command-percent-cells": ["rows.xlsx --k 3 --columns share", "rows.xlsx"],
};

/** Three groups. New rows spell their categories otherwise, and some have no direction. */
function rowsQuery(isNew: boolean) {
  const cycle = (...values: string[]) => `array(${values.join(", ")})[id % ${values.length}]`;
  const fitted = {
    x: "round(10 * (id % 3) + sin(id), 2)",
    far: "if(id = 7, 9000, round(cos(id), 2))",
    income: "round(exp(2 * (id % 3) + 2 * sin(3 * id) + 3), 2)",
    level: "if(id % 17 = 0, -999, id % 3 * 5 + id % 2)",
    share: "concat(10 + 30 * (id % 3) + id % 5, '%')",
    plan: cycle("'gold'", "'silver '", "'caf\u00e9'"),
    tier: "string(1 + id % 3)",
    rate: `cast(${cycle("1.5", "2", "0.25")} AS decimal(4, 2))`,
    grade: `float(${cycle("0.1", "2", "2.5")})`,
    day: "date_add(DATE '2024-02-28', int(id % 3))",
    taste: "array(cos(2 * (id % 3) + sin(id) / 5), sin(2 * (id % 3) + sin(id) / 5))",
    note: cycle("'late parcel'", "'great caf\u00e9 price'", "'login reset'", "'late refund'"),
  };
  const changed = {
    plan: cycle("'gold'", "'gold '", "'silver'", "'silver '", "'caf\u00e9'", "'cafe\u0301'", "''"),
    tier: "double(1 + id % 4)",
    rate: `double(${cycle("1.5", "2", "0.25", "7")})`,
    grade: `double(${cycle("0.1", "2", "2.5", "float(0.1)", "3")})`,
    taste: `if(id % 5 = 0, array(0D, 0D), ${fitted.taste})`,
    note: cycle("'late parcel'", "'cafe\u0301 reset'", "'unheard of'", "'great price'"),
  };
  const columns = Object.entries({ ...fitted, ...(isNew && changed) });
  const list = columns.map(([name, value]) => `${value} AS ${name}`).join(", ");
  return `SELECT ${list} FROM range(0, ${isNew ? 21 : 120}, 1, 1)`;
}

function toCsv(rows: Record<string, unknown>[]) {
  const cell = (value: unknown) => (Array.isArray(value) ? `"[${value}]"` : value);
  const lines = [Object.keys(rows[0]), ...rows.map((row) => Object.values(row).map(cell))];
  return `${lines.join("\n")}\n`;
}

export async function recordAwkward(
  release,
  run: Run,
  pathOf: (name: string) => string,
  scratch: string,
) {
  const spark = await release.connect();
  const [frame, newFrame] = [false, true].map((isNew) => spark.sql(rowsQuery(isNew)));
  const [rows, newRows] = [await frame.collect(), await newFrame.collect()];
  writeFileSync(pathOf("new-rows.sql"), `${rowsQuery(true)}\n`);
  writeFileSync(pathOf("rows.csv"), toCsv(rows));
  writeFileSync(pathOf("new-rows.csv"), toCsv(newRows));
  writeFileSync(
    pathOf("rows.xlsx"),
    percentWorkbook(rows.map(({ share }) => parseInt(share) / 100)),
  );

  for (const [name, [estimator, options]] of Object.entries(LIBRARY_MODELS)) {
    const model = await new release[estimator]({ k: 3, missing: "fill", ...options }).fit(frame);
    await model.save(pathOf(`models/${name}.json`));
  }
  for (const [name, [line]] of Object.entries(COMMAND_MODELS)) {
    const [input, ...flags] = wordsOf(line, pathOf);
    await run(["cluster", pathOf(input), ...flags, "--out", join(scratch, name)]);
    copyFileSync(join(scratch, name, "model.json"), pathOf(`models/${name}.json`));
  }

  const labels: Record<string, object> = {};
  const pair = (it) => (it?.cluster === null || !it ? null : [it.cluster, it.distance]);
  for (const name of Object.keys({ ...LIBRARY_MODELS, ...COMMAND_MODELS })) {
    const [file, input] = [
      pathOf(`models/${name}.json`),
      COMMAND_MODELS[name]?.[1] ?? "new-rows.csv",
    ];
    const model = await release.loadModel(file);
    const lines = (await run(["predict", file, pathOf(input)])).trimEnd().split("\n").slice(1);
    labels[name] = {
      fingerprint: model.fingerprint,
      input,
      command: lines.map((line) => line.split(",").slice(-2).join()),
      // Only a file's reader takes "25%" for a number.
      ...(!name.includes("percent") && {
        assign: newRows.map((row) => pair(model.assign(row))),
        transform: (await model.transform(newFrame).collect()).map(pair),
      }),
    };
  }
  await spark.close();
  return labels;
}
