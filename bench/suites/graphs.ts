// Spectral clustering of many rows. Each of our fits is a new process on a warm server.
import { hasSharedData, numbered, sharedData, type Bench } from "../support/bench.js";
import { compare, target, type Contender, type Figures } from "../support/compare.js";
import type { FitRequest } from "../support/fit-script.js";
import { runFit } from "../support/processes.js";
import { mnist } from "./spectral.js";

export const FAR_RINGS = { features: numbered("x", 16), k: 4 };
const APPROXIMATE = { graph: "approximate" };
const MOST_PEER_SECONDS = Number(process.env.BENCH_PEER_SECONDS ?? 180);

/** The server is warmed once for the suite, since some of these take a minute. */
function ours({ remote }: Bench, path: string, options: FitRequest["options"]): Contender {
  const request = { estimator: "SpectralClustering", path, label: "label" } as const;
  return {
    run: async (seed) =>
      (await runFit(remote, { ...request, options: { ...options, seed } })).figures,
    rounds: 1,
    warmUp: () => Promise.resolve(),
  };
}

/** A new process too. If it is stopped, it has no score, and its time is the least that it would have taken. */
function peer({ python }: Bench, args: Record<string, string | number>): Contender {
  const run = (seed: number): Promise<Figures> =>
    python
      .script("descent_spectral", { ...args, seed, seconds: MOST_PEER_SECONDS })
      .catch((error: { signal?: string } & Error) => {
        if (error.signal !== "SIGALRM") throw error;
        return { seconds: MOST_PEER_SECONDS, stopped: 1 };
      });
  return { run, rounds: 1, warmUp: () => Promise.resolve() };
}

export async function largeGraphs(bench: Bench): Promise<void> {
  await onRings(bench);
  if (!hasSharedData()) return;
  await onKdd(bench);
  await onDigits(bench);
}

async function onRings(bench: Bench): Promise<void> {
  const small = await bench.dataset("far_rings", { rows: 100_000 });
  const path = await bench.dataset("far_rings", { rows: 1_000_000 });
  const options = { ...FAR_RINGS, ...APPROXIMATE };
  const forPeer = { k: FAR_RINGS.k, neighbours: 20, solver: "amg" };
  await ours(bench, small, options).run(0);
  const results = await compare("Three rings and a far group of 40 rows, 1M x 16, k=4", {
    approximate: ours(bench, path, options),
    "approximate, 100,000 rows": ours(bench, small, options),
    landmarks: ours(bench, path, FAR_RINGS),
    pynndescent: peer(bench, { path, ...forPeer }),
    "pynndescent, 100,000 rows": peer(bench, { path: small, ...forPeer }),
  });
  const { approximate, "approximate, 100,000 rows": tenth, pynndescent } = results;
  for (const graph of ["approximate", "landmarks"] as const) {
    target(`ARI, ${graph}`, results[graph].ari, ">=", 0.99);
    target(
      `the smallest cluster's error, ${graph}`,
      Math.abs(results[graph].smallest - 40),
      "<=",
      0,
    );
  }
  target("time over that of a tenth of the rows", approximate.seconds / tenth.seconds, "<=", 15);
  target("speed-up on pynndescent", pynndescent.seconds / approximate.seconds, ">=", 1);
  // A peer that was stopped is taken to have been right.
  target("ARI over pynndescent's", approximate.ari / (pynndescent.ari ?? 1), ">=", 1);
  target(
    "growth of the client's memory",
    approximate["client MB"] / tenth["client MB"],
    "<=",
    1.25,
  );
}

async function onKdd(bench: Bench): Promise<void> {
  const source = sharedData("kddcup.data_10_percent.gz");
  const path = await bench.dataset("kdd", { source, distinct_rows: 100_000 });
  const options = { features: numbered("x", 38), k: 23, scale: "standard" };
  const { approximate, exact } = await compare("100,000 distinct KDD rows, k=23", {
    approximate: ours(bench, path, { ...options, ...APPROXIMATE }),
    exact: ours(bench, path, { ...options, graph: "exact" }),
  });
  target("speed-up on the exact graph", exact.seconds / approximate.seconds, ">=", 3);
  target("recall", approximate.recall, ">=", 0.9);
}

async function onDigits(bench: Bench): Promise<void> {
  const path = await mnist(bench);
  const { approximate, pynndescent } = await compare("MNIST, 10,000 x 784, k=10", {
    approximate: ours(bench, path, { features: ["pixels"], k: 10, ...APPROXIMATE }),
    pynndescent: peer(bench, { path, k: 10, neighbours: 10, solver: "lobpcg" }),
  });
  target("speed-up on pynndescent", pynndescent.seconds / approximate.seconds, ">=", 1);
  const compiled = pynndescent["seconds once compiled"];
  target("speed-up on its second run", compiled / approximate.seconds, ">=", 1);
  target("NMI over pynndescent's", approximate.nmi / pynndescent.nmi, ">=", 1);
}
