import {
  CanopyKMeans,
  F,
  KMeans,
  readInput,
  scoreContingency,
  SpectralClustering,
  type DataFrame,
  type Model,
} from "sparkwright";
import { hasSharedData, sharedData, type Bench } from "../support/bench.js";
import { mean, printTable, type Figures } from "../support/compare.js";
import { mnist } from "./spectral.js";

type Labelled = Record<string, unknown>[];

const SEEDS = Number(process.env.BENCH_SEEDS ?? 20);
const SPECTRAL_SEEDS = Math.min(5, SEEDS);

/** The thesis's data, with its accuracies for plain K-means. */
const THESIS = [
  { name: "Seeds", file: "seeds_dataset.txt", label: "c8", k: 3, published: "0.94" },
  {
    name: "User Knowledge",
    file: "user_knowledge.csv",
    label: "UNS",
    k: 4,
    published: "0.86 to 0.88",
  },
  { name: "Perfume", file: "perfume_long.csv", label: "perfume", k: 20, published: "0.73 to 0.75" },
  {
    name: "Turkiye",
    file: "turkiye-student-evaluation_generic.csv",
    label: "class",
    k: 5,
    published: "0.54 to 0.79",
  },
];

/** Our figures beside the published ones. Those of S-KP are in the reaggregation suite. */
export async function papers(bench: Bench): Promise<void> {
  if (!hasSharedData()) return;
  await tutorial(bench);
  await thesis(bench);
  await spectralPaper(bench);
}

function agreement(model: Model, rows: Labelled): { nmi: number; accuracy: number } {
  const labels = [...new Set(rows.map(({ label }) => label))];
  const table = model.centres.map(() => labels.map(() => 0));
  for (const row of rows) table[Number(model.predict(row))][labels.indexOf(row.label)]++;
  return scoreContingency(table);
}

async function meanOverSeeds(
  count: number,
  run: (seed: number) => Promise<Figures>,
): Promise<Figures> {
  const runs: Figures[] = [];
  for (let seed = 1; seed <= count; seed++) runs.push(await run(seed));
  return Object.fromEntries(
    Object.keys(runs[0]).map((key) => [key, mean(runs.map((one) => one[key]))]),
  );
}

async function tutorial({ spark }: Bench): Promise<void> {
  const published = { 3: 8.04e10, 5: 5.19e10, 8: 3.52e10, 10: 2.93e10, 15: 2.16e10, 20: 1.71e10 };
  const { data } = await readInput(spark, sharedData("Wholesale customers data.csv"));
  const estimator = new KMeans({ features: await data.columns() });
  const { results } = await estimator.sweep(data, { from: 3, to: 20 });
  const rows = Object.entries(published).map(([k, cost]) => ({
    k,
    "published, on slightly fewer rows": cost,
    ours: results[Number(k) - 3].cost,
  }));
  printTable("The MLlib tutorial's costs on Wholesale", rows);
}

async function thesis({ spark }: Bench): Promise<void> {
  const rows = [];
  for (const { name, file, label, k, published } of THESIS) {
    const { data } = await readInput(spark, sharedData(file), { categorical: [label] });
    const features = (await data.columns()).filter((column) => column !== label);
    // User Knowledge spells one class in two ways.
    const labelled = await data
      .withColumn("label", F.lower(F.translate(data.col(label), "_", " ")))
      .collect();
    const starts = {
      "random starts": (seed: number) =>
        new KMeans({ features, k, seed, init: "random", search: false }),
      canopies: (seed: number) => new CanopyKMeans({ features, k, seed, search: false }),
      "canopies and search": (seed: number) => new CanopyKMeans({ features, k, seed }),
    };
    for (const [start, estimator] of Object.entries(starts)) {
      const figures = await meanOverSeeds(SEEDS, async (seed) => {
        const model = await estimator(seed).fit(data);
        const { iterations, cost } = model.summary;
        return { iterations, cost, accuracy: agreement(model, labelled).accuracy };
      });
      rows.push({ data: name, start, ...figures, "published accuracy": published });
    }
  }
  printTable(`The thesis: means over ${SEEDS} seeds`, rows);
}

async function spectralPaper(bench: Bench): Promise<void> {
  const source = sharedData("20news-bydate-atheism-graphics.tar.gz");
  const sets = [
    {
      name: "MNIST",
      path: await mnist(bench),
      options: { features: ["pixels"], k: 10 },
      published: { scos: 0.604, ascos: 0.486 },
    },
    {
      name: "2 newsgroups",
      path: await bench.dataset("newsgroups", { source }),
      options: { text: ["text"], k: 2 },
      published: { scos: 0.841, ascos: 0.811 },
    },
  ];
  const rows = [];
  for (const { name, path, options, published } of sets) {
    const frame: DataFrame = bench.spark.read.parquet(path);
    const labelled = await frame.collect();
    for (const method of ["scos", "ascos"] as const) {
      const nmiAt = async (neighbours?: number): Promise<number> => {
        const { nmi } = await meanOverSeeds(SPECTRAL_SEEDS, async (seed) => {
          const estimator = new SpectralClustering({ ...options, method, neighbours, seed });
          return { nmi: agreement(await estimator.fit(frame), labelled).nmi };
        });
        return nmi;
      };
      const ours = { "ours, t=200": await nmiAt(200), "ours, default": await nmiAt() };
      rows.push({ data: name, method, "published, t=200": published[method], ...ours });
    }
  }
  printTable(`The spectral paper: NMI, means over ${SPECTRAL_SEEDS} seeds`, rows);
}
