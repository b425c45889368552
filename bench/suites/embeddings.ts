// Each side is a new process, from Parquet until every row has its cluster, under the cosine distance.
import { join } from "node:path";
import { startStandalone } from "../../test/support/standalone.js";
import type { Bench } from "../support/bench.js";
import { compare, printTable, target, type Contender, type Figures } from "../support/compare.js";
import { CACHE } from "../support/folders.js";
import { runFit } from "../support/processes.js";
import { startStockCluster } from "../support/stock-cluster.js";

interface Shape {
  readonly rows: number;
  readonly width: number;
  readonly k: number;
}

const CASES = [
  { shape: { rows: 300_000, width: 384, k: 1000 }, speedUp: 1 },
  { shape: { rows: 400_000, width: 128, k: 8192 }, speedUp: 2 },
];
const LIMITS = [
  { rows: 150_000, width: 128, k: 65_536 },
  { rows: 30_000, width: 1024, k: 8192 },
];
const GROWTH = { rows: 200_000, width: 768, k: 1024 };
/** A small fit that takes the same steps, so that the server has loaded and compiled its own code. */
const WARM_UP = { rows: 30_000, width: 128, k: 300 };
const MOST_COST = 1.002;
const MLLIB_SECONDS = Number(process.env.BENCH_MLLIB_SECONDS ?? 120);

const titleOf = ({ rows, width, k }: Shape): string =>
  `${rows.toLocaleString("en")} x ${width} floats, k=${k.toLocaleString("en")}`;

const pathOf = (bench: Bench, shape: Shape): Promise<string> =>
  bench.dataset("embeddings", { ...shape });

async function fitAndLabel(remote: string, path: string, k: number, more = {}): Promise<Figures> {
  const options = { features: ["embedding"], k, distance: "cosine", ...more };
  const out = join(CACHE, "embedding-labels");
  const { summary, figures } = await runFit(remote, { estimator: "KMeans", options, path, out });
  const { pack, search = 0, iterate } = summary.seconds;
  const { cost, iterations } = summary;
  return { ...figures, cost, pack, search, "a pass": iterate / (iterations + 1) };
}

/** These take up to minutes, so one run of each is enough. */
function once(run: Contender["run"], warmUp?: Contender["warmUp"]): Contender {
  return { run, rounds: 1, warmUp: warmUp ?? (() => Promise.resolve()) };
}

function ours(bench: Bench, remote: string, path: string, k: number): Contender {
  return once(
    (seed) => fitAndLabel(remote, path, k, { seed }),
    async () => fitAndLabel(remote, await pathOf(bench, WARM_UP), WARM_UP.k),
  );
}

function peer({ python }: Bench, name: string, args: object, remote?: string): Contender {
  return once((seed) => python.script(name, { ...args, seed }, { file: "embeddings.py", remote }));
}

/** A fit that was given up may go on running there, so each use has a cluster of its own. */
async function onStockCluster(use: (remote: string) => Promise<unknown>): Promise<void> {
  const cluster = await startStockCluster();
  await use(cluster.remote).finally(() => cluster.stop());
}

function mllib(bench: Bench, remote: string, args: object): Contender {
  const limits = { out: join(CACHE, "mllib"), limit: MLLIB_SECONDS };
  return peer(bench, "mllib_kmeans", { ...args, ...limits }, remote);
}

export async function embeddings(bench: Bench): Promise<void> {
  for (const { shape, speedUp } of CASES) {
    const [path, { k }] = [await pathOf(bench, shape), shape];
    const { Sparkwright, faiss } = await compare(`Local server: ${titleOf(shape)}`, {
      Sparkwright: ours(bench, bench.remote, path, k),
      faiss: peer(bench, "faiss_kmeans", { path, k }),
    });
    target("speed-up on faiss", faiss.seconds / Sparkwright.seconds, ">=", speedUp);
    target("cost over faiss's", Sparkwright.cost / faiss.cost, "<=", MOST_COST);
  }
}

export async function embeddingsOnStock(bench: Bench): Promise<void> {
  for (const { shape } of CASES) {
    const [path, { k }] = [await pathOf(bench, shape), shape];
    await onStockCluster((remote) =>
      compare(`Stock cluster: ${titleOf(shape)}. MLlib has ${MLLIB_SECONDS} s`, {
        Sparkwright: ours(bench, remote, path, k),
        SuperKMeans: peer(bench, "super_kmeans", { path, k, thorough: false }),
        "SuperKMeans, 25 iterations": peer(bench, "super_kmeans", { path, k, thorough: true }),
        MLlib: mllib(bench, remote, { path, k }),
      }),
    );
  }
}

export async function realEmbeddings(bench: Bench): Promise<void> {
  const [path, k] = [await bench.dataset("token_embeddings", {}), 512];
  const { Sparkwright, faiss } = await compare(`MiniLM's 30,522 token embeddings, k=${k}`, {
    Sparkwright: ours(bench, bench.remote, path, k),
    faiss: peer(bench, "faiss_kmeans", { path, k }),
  });
  target("cost over faiss's", Sparkwright.cost / faiss.cost, "<=", MOST_COST);
}

export async function sparseTexts(bench: Bench): Promise<void> {
  const [rows, k] = [500_000, 100];
  const path = await bench.dataset("hashed_texts", { rows, k });
  await onStockCluster((remote) =>
    compare(`Stock cluster: ${rows.toLocaleString("en")} texts in 2^18 slots, k=${k}`, {
      Sparkwright: ours(bench, remote, path, k),
      MLlib: mllib(bench, remote, { path, k, hashed: true }),
    }),
  );
}

/** Three iterations show what the client and the driver hold. */
export async function embeddingLimits(bench: Bench): Promise<void> {
  await onStockCluster(async (remote) => {
    for (const shape of LIMITS) {
      const figures = await fitAndLabel(remote, await pathOf(bench, shape), shape.k, {
        maxIterations: 3,
      });
      printTable(`Stock cluster: ${titleOf(shape)}, 3 iterations`, [figures]);
      target("the client's MB", figures["client MB"], "<=", 1024);
    }
  });
}

async function warmFit(bench: Bench, remote: string, shape: Shape): Promise<Figures> {
  const path = await pathOf(bench, shape);
  await fitAndLabel(remote, await pathOf(bench, WARM_UP), WARM_UP.k);
  return fitAndLabel(remote, path, shape.k);
}

export async function embeddingGrowth(bench: Bench): Promise<void> {
  const lines: Figures[] = [];
  for (const rows of [GROWTH.rows / 10, GROWTH.rows]) {
    lines.push({ rows, ...(await warmFit(bench, bench.remote, { ...GROWTH, rows })) });
  }
  printTable(`By rows, at ${GROWTH.width} floats and k=${GROWTH.k}`, lines);
}

/** One executor of one core, and then two. */
export async function embeddingExecutors(bench: Bench): Promise<void> {
  process.env.SPARKWRIGHT_TEST_FULL_JIT = "1";
  const lines: Figures[] = [];
  for (const executors of [1, 2]) {
    const cluster = await startStandalone({ numExecutors: executors, executorMemory: "3g" });
    const figures = await warmFit(bench, cluster.remote, GROWTH).finally(() => cluster.stop());
    lines.push({ executors, ...figures });
  }
  printTable(`By executors, at ${titleOf(GROWTH)}`, lines);
}
