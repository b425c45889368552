import { pick, range, sum } from "../numeric/arrays.js";
import type { FloatRows } from "../numeric/float-rows.js";
import { membersOf } from "../numeric/members.js";
import { euclidean } from "../numeric/metric.js";
import { Points, type Sample } from "../numeric/points.js";
import type { Random } from "../numeric/random.js";
import { isTighterThanOneCloud } from "../search/confidence/cloud-test.js";
import { confidenceFrom, explainedIn, type Confidence } from "../search/confidence/confidence.js";
import {
  drawEvenly,
  meanOverRows,
  rowsOfEach,
  type EvenDraw,
} from "../search/confidence/draw-evenly.js";
import { measureSeparation } from "../search/confidence/separation.js";
import { measureStability } from "../search/confidence/stability.js";
import { CLOUDS } from "../search/constants.js";
import { GAPS, SEPARATION } from "../search/rules.js";
import type { Embedding } from "./embedding.js";
import { separationInGraph } from "./graph/cuts.js";
import type { Partition } from "./partition.js";

/** Judges a graph's clusters. One is apart if either the graph or a valley shows it to be. */
export async function judgePartition(
  embedding: Embedding,
  partition: Partition,
  { rows, copies }: { readonly rows: FloatRows; readonly copies: Float64Array },
  names: readonly string[],
  random: Random,
): Promise<Confidence | undefined> {
  const members = membersOf(partition.labels);
  if (members.length < 2) return undefined;
  // The draw goes by weight alone, so it is made on row indices, and the values are fetched after.
  const numbers = {
    points: new Points(Float64Array.from(range(rows.count)), 1),
    weights: copies,
    copies,
  };
  const drawn = drawEvenly(numbers, members, rowsOfEach(members.length, rows.width));
  const draw = { ...drawn, points: rows.pick([...drawn.points.values]).toPoints() };

  const metric = euclidean(rows.width);
  const valleys = measureSeparation(draw, metric, random);
  const inGraph = await separationInGraph(embedding.graph, rows, members);
  const byCluster = inGraph.map((depth, cluster) => Math.max(depth, valleys.byCluster[cluster]));
  const apart = byCluster.filter((depth) => depth >= SEPARATION.apart).length;
  const groupsApart = Math.max(valleys.groupsApart, Math.min(apart + 1, members.length));
  const overall = meanOverRows(draw, byCluster);
  const hasGaps = overall >= SEPARATION.slight || groupsApart > 1;
  const isJoint = hasGaps
    ? !isSplitByOneColumn(draw)
    : await isTighterThanOneCloud(
        { rows: someOf(rows, copies, random), metric, random },
        members.length,
      );
  return confidenceFrom(draw, names, {
    separation: { overall, byCluster, groupsApart },
    stability: await stabilityInEmbedding(embedding, partition, members.length, random),
    isJoint,
    oddShapes: false,
  });
}

/** Rings have one mean in every column, so only a column that does part the clusters counts. */
function isSplitByOneColumn(draw: EvenDraw): boolean {
  const shares = range(draw.points.width).map(explainedIn(draw));
  const [most, next = 0] = shares.sort((left, right) => right - left);
  return most > 1 - SEPARATION.apart && next < GAPS.mostMixed;
}

function someOf(rows: FloatRows, copies: Float64Array, random: Random): Sample {
  const some = random.shuffle(range(rows.count)).slice(0, CLOUDS.rows);
  return {
    points: rows.pick(some).toPoints(),
    weights: pick(copies, some),
    copies: pick(copies, some),
  };
}

/** Solving the graph again would take as long as the fit, so only its last step is repeated. */
async function stabilityInEmbedding(
  { nodes }: Embedding,
  { labels, points, pieces }: Partition,
  k: number,
  random: Random,
): Promise<number[]> {
  const ones = new Float64Array(points.count).fill(1);
  const sample: Sample = { points, weights: ones, copies: ones };
  const members = membersOf(pieces).filter((rows) => rows.length > 0);
  const draw = drawEvenly(sample, members);
  const byPiece = await measureStability(draw, euclidean(points.width), random);
  return range(k).map((cluster) => {
    const sizes = members.map((rows) => (labels[nodes[rows[0]]] === cluster ? rows.length : 0));
    return sum(sizes.map((size, piece) => size * byPiece[piece])) / (sum(sizes) || 1);
  });
}
