import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import { Matrix } from "ml-matrix";
import { range } from "../../../src/ml/numeric/arrays.js";
import { Random } from "../../../src/ml/numeric/random.js";
import { Points } from "../../../src/ml/numeric/points.js";
import { RowIndex } from "../../../src/ml/numeric/row-index.js";
import { dot } from "../../../src/ml/numeric/vectors.js";
import { ClientGraph } from "../../../src/ml/spectral/graph/client-graph.js";
import { componentsOf } from "../../../src/ml/spectral/graph/components.js";
import { chebyshevSolver } from "../../../src/ml/spectral/solver/chebyshev.js";
import { powerSolver, singleVector } from "../../../src/ml/spectral/solver/power.js";
import { Subspace } from "../../../src/ml/spectral/solver/subspace.js";
import { blobs, expectNear } from "../data.js";
import { cost, denseEigenvalues, denseLaplacian, denseWeights } from "./naive.js";
import { naiveLists, ruleOf, toRows } from "./naive.js";
import { ring } from "./shapes.js";
import { seeded } from "../../support/seeded.js";

const cloud = (middles, size) => blobs(middles, size).map(({ x, y }) => [x, y]);
const circle = (count, shift = 0) =>
  range(count).map((at) => ring(1)(at / count).map((value) => value + shift));
const ONE_PRODUCT = [{ product: 1, latest: 0, earlier: 0 }];

async function solve(points, rule, wanted, solver = chebyshevSolver({ maxIterations: 1000 })) {
  const lists = naiveLists(toRows(points), rule.neighbours);
  const graph = new ClientGraph(lists, rule);
  const { embedded } = componentsOf(graph, wanted);
  const subspace = new Subspace(graph, embedded, new Random(1));
  await subspace.grow(solver.blockSize(wanted, embedded.length, graph));
  const converged = await solver.solve(subspace, wanted);
  const laplacian = () => denseLaplacian(denseWeights(lists, rule));
  return {
    converged,
    products: subspace.products,
    pairs: subspace.pairs.slice(0, wanted),
    laplacian,
  };
}

describe("a graph on the client", () => {
  // Whole numbers make many ties.
  const points = cloud(
    [
      [0, 0],
      [3, 0],
      [40, 0],
    ],
    15,
  ).map((point) => point.map((x) => Math.round(3 * x)));
  const lists = naiveLists(toRows(points), 8);

  test.each([
    ruleOf(5),
    ruleOf(5, { symmetry: "and" }),
    ruleOf(8, { threshold: 0.1 }),
    ruleOf(3, { bandwidth: "global", sigma: 7 }),
  ])("has the degrees and Laplacian of the formulas, for %j", async (rule) => {
    const graph = new ClientGraph(lists, rule);
    const weights = denseWeights(lists, rule);
    expectNear([...graph.degrees], weights.sum("row"));
    expect(2 * graph.edgeCount).toBe(weights.to1DArray().filter(Boolean).length);

    const identity = Matrix.eye(points.length)
      .to2DArray()
      .map((row) => Float64Array.from(row));
    const similarity = new Matrix(await graph.apply(identity, ONE_PRODUCT));
    const laplacian = Matrix.diag([...graph.degrees].map(Math.sign)).sub(similarity);
    expectNear(laplacian.to1DArray(), denseLaplacian(weights).to1DArray());
  });

  test("names each component by its lowest node, and sets small ones aside past k", () => {
    const line = [...range(60), 500, 501, 502, ...range(40).map((x) => 1000 + x)].map((x) => [x]);
    const graph = new ClientGraph(naiveLists(toRows(line), 2), ruleOf(2));
    expect([...new Set(graph.components)]).toEqual([0, 60, 63]);
    const sizes = (k) => componentsOf(graph, k).embedded.map(({ length }) => length);
    expect([sizes(3), sizes(2), sizes(1)]).toEqual([[60, 40, 3], [60, 40], [60]]);
    expect([2, 1].map((k) => componentsOf(graph, k).tooMany)).toEqual([false, true]);
  });
});

describe("the exact solver", () => {
  test.each([
    [
      "touching blobs",
      cloud(
        [
          [0, 0],
          [4, 0],
          [0, 4],
        ],
        30,
      ),
      8,
      6,
    ],
    [
      "three equal circles, whose eigenvalues come in sixes",
      [0, 8, 16].flatMap((at) => circle(24, at)),
      4,
      12,
    ],
    [
      "a complete graph, whose one eigenvalue outlasts the block",
      Matrix.eye(20).to2DArray(),
      19,
      3,
    ],
    ["a graph smaller than the block", [[0], [1], [3], [7]], 1, 4],
  ])("agrees with a dense one on %s", async (_, points, neighbours, wanted) => {
    const { converged, pairs, laplacian } = await solve(points, ruleOf(neighbours), wanted);
    const matrix = laplacian();
    expect(converged).toBe(true);
    expectNear(
      pairs.map(({ value }) => value),
      denseEigenvalues(matrix).slice(0, wanted),
      1e-8,
    );
    for (const { value, vector, residual } of pairs) {
      const column = Matrix.columnVector([...vector]);
      expect(matrix.mmul(column).sub(Matrix.mul(column, value)).norm()).toBeCloseTo(residual, 12);
      expect(residual).toBeLessThanOrEqual(1e-5);
    }
    const products = pairs.map((left) => pairs.map((right) => dot(left.vector, right.vector)));
    expectNear(products, Matrix.eye(wanted).to2DArray());
  });

  test("finds the double eigenvalues 1 - cos(2 pi j / n) of a cycle", async () => {
    const { pairs } = await solve(circle(200), ruleOf(2), 7);
    const expected = [0, 1, 1, 2, 2, 3, 3].map((j) => 1 - Math.cos((2 * Math.PI * j) / 200));
    expectNear(
      pairs.map(({ value }) => value),
      expected,
      1e-7,
    );
  });

  test("stops at its limit on a chain, and says so", async () => {
    const solver = chebyshevSolver({ maxIterations: 30 });
    const chain = range(300).map((x) => [x]);
    expect(await solve(chain, ruleOf(2), 3, solver)).toMatchObject({
      converged: false,
      products: 30,
    });
  });
});

describe("power iteration", () => {
  const points = cloud(
    [
      [0, 0],
      [5, 0],
    ],
    40,
  );

  test("nears the lowest eigenvalues, and not the highest", async () => {
    const solver = powerSolver({ tolerance: 1e-7, maxIterations: 1000 });
    const { converged, pairs, laplacian } = await solve(points, ruleOf(15), 2, solver);
    expect(converged).toBe(true);
    expectNear(
      pairs.map(({ value }) => value),
      denseEigenvalues(laplacian()).slice(0, 2),
      1e-6,
    );
  });

  test("levels a single vector within each group, but not between them", async () => {
    const apart = [...cloud([[0, 0]], 30), ...cloud([[50, 0]], 30)];
    const graph = new ClientGraph(naiveLists(toRows(apart), 20), ruleOf(20));
    const limits = { tolerance: 1e-9, maxIterations: 1000 };
    const { vector, converged } = await singleVector(graph, limits, new Random(1));
    const span = (values) => Math.max(...values) - Math.min(...values);
    expect(converged).toBe(true);
    expect(span(vector.slice(0, 30)) + span(vector.slice(30))).toBeLessThan(span(vector) / 1000);
  });
});

test.each([3, 130])("an index finds the first of the nearest rows, in %i columns", (width) => {
  const point = fc
    .array(fc.integer({ min: -4, max: 4 }), { minLength: 3, maxLength: 3 })
    .map((some) => Array.from({ length: width }, (_, at) => some[at % 3] * (1 + (at % 2))));
  const property = fc.property(
    fc.array(point, { minLength: 1, maxLength: 40 }),
    point,
    (points, query) => {
      const { index, order } = RowIndex.build(toRows(points));
      const costs = order.map((row) => cost(points[row], query));
      const found = { clusters: new Int32Array(1), costs: new Float64Array(1) };
      index.assign(Points.of([query]), found);
      expect(found.clusters[0]).toBe(costs.indexOf(Math.min(...costs)));
      expect(found.costs[0]).toBe(Math.min(...costs));
    },
  );
  fc.assert(property, seeded(200));
});
