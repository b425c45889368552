import { writeFileSync } from "node:fs";
import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { readVector, toDense } from "../../src/common/vector-forms.js";
import { inspectInput } from "../../src/index.js";
import { useTempFolder } from "../support/index.js";
import { seeded } from "../support/seeded.js";

const temp = useTempFolder();

async function profileOf(heading: string, cell: (row: number) => unknown) {
  const lines = Array.from({ length: 120 }, (_, row) => `${row % 7}.5,"${cell(row)}"`);
  writeFileSync(temp("rows.csv"), [`x,${heading}`, ...lines].join("\n"));
  const source = await inspectInput(temp("rows.csv"));
  await source.close();
  return source.local.columns[1];
}

test("every written form gives its vector back", () => {
  const number = fc.oneof(fc.constant(0), fc.double({ min: 1e-9, max: 1e25, noNaN: true }));
  const property = fc.property(fc.array(number, { minLength: 2 }), (values) => {
    const indices = [...values.keys()].filter((at) => values[at] !== 0);
    const kept = indices.map((at) => values[at]);
    const forms = [
      `[${values.join(", ")}]`,
      `[ ${values.join("\n  ")}]`,
      `{${values}}`,
      `(${values.join(", ")})`,
      `DenseVector([${values}])`,
      `array([${values}], dtype=float32)`,
      `(${values.length},[${indices}],[${kept}])`,
      `SparseVector(${values.length}, {${indices.map((at) => `${at}: ${values[at]}`).join(", ")}})`,
      { type: 0, size: values.length, indices, values: kept },
      { type: 1, size: null, indices: null, values },
    ];
    for (const form of forms) expect(toDense(readVector(form))).toEqual(values);
  });
  fc.assert(property, seeded());
});

test.each(["(0, 10]", "[0.1 0.2 ... 0.9]", "[a, b]", "01 23 45 67", "(3,[5],[1.0])", "1.2.2020"])(
  "%s is no vector",
  (text) => expect(readVector(text)).toBeUndefined(),
);

test("text is a vector column unless a few values recur", async () => {
  expect(await profileOf("v", (row) => `[${row}, 0.5]`)).toMatchObject({ kind: "array" });
  expect(await profileOf("v", (row) => `[${row % 3}, 9]`)).toMatchObject({ kind: "category" });
  const huge = await profileOf("v", (row) => `(262144,[${row}],[1.0])`);
  expect(huge.leftOut).toBe("its vectors have over 20,000 numbers");
});

test.each([
  ["area", (row) => ["04109", "80331", "20095"][row % 3], "category"],
  ["area", (row) => String(row * 83).padStart(4, "0"), "id"],
  ["branch", (row) => [48213, 90417, 60614, 33126][row % 4], "category"],
  ["RegionCode", (row) => row % 5, "category"],
  ["price", (row) => [19999, 24999, 50000][row % 3], "numeric"],
  ["fee", (row) => [12500, 24990, 50000][row % 3], "numeric"],
  ["year", (row) => 2001 + (row % 9), "numeric"],
  ["salary", (row) => 30011 + ((row * 7919) % 60000), "numeric"],
  ["month", (row) => String(1 + (row % 12)).padStart(2, "0"), "numeric"],
  ["lines_of_code", (row) => (row * 37) % 50, "numeric"],
])("whole numbers under %s, case %#", async (heading, cell, kind) => {
  expect((await profileOf(heading, cell)).kind).toBe(kind);
});
