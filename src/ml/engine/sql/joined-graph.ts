import { F, T, Window, type Column, type DataFrame } from "../../../dataframe/index.js";
import { range, sum } from "../../numeric/arrays.js";
import { DisjointSets } from "../../numeric/disjoint-sets.js";
import type { Graph, Step } from "../../numeric/graph.js";
import { LEAST_SIMILARITY, widthsFor, type GraphRule } from "../../numeric/similarity.js";
import type { Run } from "../../run/run.js";
import { download, upload } from "./transfer.js";

/** Products in one query. Each adds a stage, and Spark plans the rest anew after every stage. */
const STEPS_PER_QUERY = 8;

const column = (name: string): Column => F.col(name);

/** Caches rows of `source`, `target`, `cost` and `rank` from 0, for graphs of `size` nodes. */
export async function graphsOnSpark(
  neighbours: DataFrame,
  size: number,
  run: Run,
): Promise<(rule: GraphRule) => Promise<Graph>> {
  const cached = await run.cache(neighbours);
  await cached.count(run.actionOptions);
  return (rule) => JoinedGraph.build(cached, size, rule, run);
}

/** A graph whose edges stay on Spark, where a product is a join. The client holds the vectors. */
class JoinedGraph implements Graph {
  readonly bundleSize = 1;

  private constructor(
    readonly rule: GraphRule,
    readonly edgeCount: number,
    readonly degrees: Float64Array,
    readonly components: Int32Array,
    /** D^-1 W as `source`, `target` and `weight`, and each node's `own` link to itself. */
    private readonly links: DataFrame,
    private readonly run: Run,
  ) {}

  static async build(
    neighbours: DataFrame,
    size: number,
    asked: GraphRule,
    run: Run,
  ): Promise<Graph> {
    const chosen = neighbours.where(column("rank").lt(asked.neighbours));
    const means = chosen.groupBy({ node: column("source") }).agg({ mean: F.avg(F.sqrt("cost")) });
    const [meanDistances] = await download(means, ["mean"], size, run);
    const { widths, rule } = widthsFor(asked, meanDistances);

    const edges = weighEdges(chosen, upload({ width: widths }, run), rule);
    const links = await run.cache(toLinks(edges, size, run));
    const totals = links
      .where(column("own").eq(0))
      .groupBy({ node: column("target") })
      .agg({ degree: F.max("degree"), ends: F.count("*") });
    const [degrees, ends] = await download(totals, ["degree", "ends"], size, run);
    const components = await findComponents(links, size, run);
    return new JoinedGraph(rule, sum(ends) / 2, degrees, components, links, run);
  }

  async apply(vectors: readonly Float64Array[], steps: readonly Step[]): Promise<Float64Array[]> {
    // S = D^1/2 (D^-1 W) D^-1/2, so the steps can average over neighbours between two scalings.
    const roots = this.degrees.map((degree) => Math.sqrt(degree) || 1);
    const lanes = range(vectors.length);
    const names = [...lanes.map((lane) => `x${lane}`), ...lanes.map((lane) => `y${lane}`)];
    let state: Float64Array[] = [
      ...vectors.map((vector) => vector.map((value, node) => value / roots[node])),
      ...vectors.map(() => new Float64Array(roots.length)),
    ];
    for (let done = 0; done < steps.length; done += STEPS_PER_QUERY) {
      const start = upload(
        Object.fromEntries(names.map((name, at) => [name, state[at]])),
        this.run,
      );
      const end = steps
        .slice(done, done + STEPS_PER_QUERY)
        .reduce((frame, step) => this.takeStep(frame, step, lanes), start);
      state = await download(end, names, roots.length, this.run);
    }
    return lanes.map((lane) => state[lane].map((value, node) => value * roots[node]));
  }

  /** Each node sends its latest values `x` along its links, and its earlier ones `y` to itself. */
  private takeStep(state: DataFrame, step: Step, lanes: readonly number[]): DataFrame {
    const own = column("own");
    // Generated code refers to an array where it would spell a number out, so it is compiled once.
    const byLink = (others: number, itself: number): Column =>
      F.lit(Float64Array.of(others, itself)).getItem(own);
    const factor = column("weight").multiply(byLink(step.product, step.latest));
    const sums = lanes.flatMap((lane) => {
      const [x, y] = [column(`x${lane}`), column(`y${lane}`)];
      const message = x.multiply(factor).plus(y.multiply(byLink(0, step.earlier)));
      return [F.sum(message).alias(`x${lane}`), F.sum(x.multiply(own)).alias(`y${lane}`)];
    });
    return sendAlong(this.links, state)
      .groupBy({ node: column("target") })
      .agg(sums);
  }
}

/** Files each choice under its pair, whichever end made it: `source`, `target` and `weight`. */
function weighEdges(chosen: DataFrame, widths: DataFrame, rule: GraphRule): DataFrame {
  const sigma = column("sourceWidth").multiply(column("targetWidth"));
  const similarity = F.exp(column("cost").cast(T.double).negate().divide(sigma));
  return chosen
    .select("cost", { source: F.least("source", "target"), target: F.greatest("source", "target") })
    .groupBy("source", "target")
    .agg({ cost: F.min("cost"), choices: F.count("*") })
    .where(column("choices").gte(rule.symmetry === "and" ? 2 : 1))
    .join(widths.toDF("source", "sourceWidth"), "source")
    .join(widths.toDF("target", "targetWidth"), "target")
    .where(similarity.gte(rule.threshold))
    .select("source", "target", { weight: F.greatest(similarity, LEAST_SIMILARITY) });
}

function toLinks(edges: DataFrame, size: number, run: Run): DataFrame {
  const reversed = F.struct({ source: "target", target: "source" });
  const degree = F.sum("weight").over(Window.partitionBy("target"));
  const node = column("id").cast(T.int);
  const one = F.lit(1, T.double);
  const loops: DataFrame = run.session
    .range(size)
    .select({ source: node, target: node, degree: one, weight: one, own: F.lit(1) });
  return edges
    .select("weight", F.inline(F.array(F.struct("source", "target"), reversed)))
    .withColumn("degree", degree)
    .withColumns({ weight: column("weight").divide(column("degree")), own: F.lit(0) })
    .unionByName(loops)
    .repartition("source");
}

/** Joins each set to one that it touches until none does, which at least halves them each time. */
async function findComponents(links: DataFrame, size: number, run: Run): Promise<Int32Array> {
  const sets = new DisjointSets(size);
  for (;;) {
    const names = upload({ set: Float64Array.from(sets.names()) }, run);
    const touching = sendAlong(links, names)
      .join(names.toDF("target", "other"), "target")
      .where(column("set").neq(column("other")))
      .groupBy("set")
      .agg({ other: F.min("other") });
    const joins = await run.collect(touching);
    if (joins.length === 0) return sets.names();
    for (const { set, other } of joins) sets.join(Number(set), Number(other));
  }
}

/** Each link with its source's values. The hint keeps the links in place, and unsorted. */
function sendAlong(links: DataFrame, values: DataFrame): DataFrame {
  return links.join(values.withColumnRenamed("node", "source").hint("shuffle_hash"), "source");
}
