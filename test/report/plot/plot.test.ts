import { readFile } from "node:fs/promises";
import { expect, test } from "@jest/globals";
import { range } from "d3-array";
import fc from "fast-check";
import { SaxesParser } from "saxes";
import { KMeans, plotClusters, plotSweep } from "../../../src/index.js";
import { useSpark, useTempFolder } from "../../support/index.js";
import { HOSTILE, SWEEP } from "../fixtures.js";
import { seeded } from "../../support/seeded.js";

const spark = useSpark();
const temp = useTempFolder();

const display = (value: object) => Reflect.get(value, Symbol.for("Jupyter.display")).call(value);

/** Throws unless the SVG is well-formed XML. */
function parse(svg: string) {
  const [parser, texts, dots] = [new SaxesParser({ xmlns: true }), [] as string[], [] as object[]];
  parser.on("text", (text) => texts.push(text));
  parser.on("opentag", ({ attributes }) => attributes.cx && dots.push(attributes));
  parser.write(svg).close();
  return { texts, dots: dots.length };
}

test("rows with clusters become an SVG that can be shown and saved", async () => {
  const rows = [0, 1n, null].map((cluster, x) => ({ x, y: -x, cluster, distance: 0 }));
  const plot = await plotClusters(rows);
  expect(parse(plot.svg)).toEqual({ dots: 2, texts: expect.arrayContaining(["x", "Cluster 1"]) });
  expect(display(plot)["image/svg+xml"]).toBe(plot.svg);
  await plot.save(temp("plot.svg"));
  expect(await readFile(temp("plot.svg"), "utf8")).toBe(plot.svg);
  await expect(plot.save(temp("absent", "plot.svg"))).rejects.toThrow("Cannot write the plot");
});

test("many rows are sampled, by the seed", async () => {
  const rows = range(5000).map((x) => ({ x, group: x % 3 }));
  const draw = async (seed: number) =>
    (await plotClusters(rows, { clusterColumn: "group", seed })).svg;
  expect(parse(await draw(1)).dots).toBe(2000);
  expect(await draw(1)).toBe(await draw(1));
  expect(await draw(1)).not.toBe(await draw(2));
});

test("any name and any category leave the SVG well-formed", async () => {
  const odd = fc.constantFrom(HOSTILE, "\0\uffff", "]]>", "\u202e");
  const text = fc.oneof(odd, fc.string({ unit: "binary" }));
  const property = fc.asyncProperty(text, async (word) => {
    const { svg } = await plotClusters([{ [`a${word}`]: 1, b: word, cluster: 0 }]);
    expect(parse(svg).dots).toBe(1);
  });
  await fc.assert(property, seeded(100));
});

test("a sweep's curve marks the suggested k, and skips undefined scores", async () => {
  const { dots, texts } = parse((await plotSweep(SWEEP)).svg);
  expect(dots).toBe(11);
  expect(texts).toEqual(expect.arrayContaining(["k = 5", "k 5: 900"]));
  expect(parse((await plotSweep(SWEEP, { score: "cost" })).svg).dots).toBe(12);
  await expect(plotSweep(SWEEP, { score: "best" as never })).rejects.toThrow("must be one of");
});

test.each([
  [[{ x: 1 }], {}, 'No row has a value named "cluster"'],
  [[{ x: 1, cluster: "a" }], {}, 'Column "cluster" must hold whole numbers'],
  [[{ x: {}, cluster: 0 }], {}, 'Column "x" cannot be plotted'],
  [[{ cluster: 0 }], {}, "no columns to plot"],
  [[], { columns: ["x"] }, "no rows with a cluster"],
])("%j with %j is refused", async (rows, options, message) => {
  await expect(plotClusters(rows, options)).rejects.toThrow(message);
});

test("a model shows its clusters, and colours a frame", async () => {
  const frame = await spark().sql(
    "SELECT cast(id % 2 * 100 + id AS decimal(9, 2)) AS `<i>x`, id AS y FROM range(6)",
  );
  const model = await new KMeans({ features: ["<i>x", "y"], k: 2 }).fit(frame);
  const html: string = display(model)["text/html"];
  expect(html).toContain("<b>K-means, k = 2</b> · 6 rows");
  expect(html).toContain("<th>&#60;i&#62;x</th>");
  expect(html).toMatch(/<td>3<\/td><td>50\.0%<\/td><td>103(\.0)?<\/td>/);

  const texts = expect.arrayContaining(["<i>x", "y", "100", "Cluster 0", "Cluster 1"]);
  expect(parse((await plotClusters(frame, { model })).svg)).toEqual({ dots: 6, texts });
  expect(parse((await plotClusters(model.transform(frame))).svg)).toEqual({ dots: 6, texts });
});

test("a column that the model put on a log scale is drawn on one, as in the report", async () => {
  const frame = await spark().sql("SELECT exp(id / 20) AS spend, id % 50 AS age FROM range(200)");
  const model = await new KMeans({ features: ["spend", "age"], k: 2, scale: "auto" }).fit(frame);
  const { texts } = parse((await plotClusters(frame, { model })).svg);
  expect(texts).toEqual(
    expect.arrayContaining([expect.stringMatching(/^log10\([\d.]+ \+ spend\)$/), "age"]),
  );
});
