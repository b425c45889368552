import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import { describeFailure } from "../../src/cli/failure.js";
import { formatClusters } from "../../src/cli/format/clusters.js";
import { formatNumbers } from "../../src/display/numbers.js";
import { formatTable } from "../../src/cli/format/table.js";
import { Terminal } from "../../src/cli/terminal/terminal.js";
import { Captured } from "./run-cli.js";
import { seeded } from "../support/seeded.js";

function open(isTTY = false) {
  const [stdout, stderr] = [new Captured(isTTY), new Captured(isTTY)];
  return { terminal: new Terminal({ stdout, stderr }), stdout, stderr };
}

describe("the terminal", () => {
  test("spells out control characters, and JSON still means the same", () => {
    const unit = fc.constantFrom(...'a\\"\n\r\x07\x1b\x7f\x9b\u202e\u2028é');
    fc.assert(
      fc.property(fc.string({ unit }), (text) => {
        const { terminal, stdout, stderr } = open();
        terminal.printJson({ text });
        terminal.warn(text);
        expect(JSON.parse(stdout.text)).toEqual({ text });
        expect(stdout.text).toMatch(/^[ -~é\n]*$/);
        expect(stderr.text).toMatch(/^[ -~é]*\n$/);
      }),
      seeded(),
    );
  });

  test("gives a program the data exactly, and a person a harmless form", async () => {
    const [piped, shown] = [open(), open(true)];
    for (const { terminal } of [piped, shown]) await terminal.printData("a\x1b[2J\n");
    expect(piped.stdout.text).toBe("a\x1b[2J\n");
    expect(shown.stdout.text).toBe("a\\u001b[2J\n");
  });

  test("draws progress only for a person", async () => {
    const [piped, shown] = [open(), open(true)];
    for (const { terminal } of [piped, shown]) {
      terminal.progress({ message: "Packing", fraction: 0.5 });
      await terminal.finish();
    }
    expect(piped.stderr.text).toBe("");
    expect(shown.stderr.text).toContain(`${"█".repeat(10)}${"░".repeat(10)}  50% Packing`);
  });

  test("an error is its first line", () => {
    expect(describeFailure(new Error("No table\n\tat Some.java"))).toBe("No table");
  });
});

describe("tables", () => {
  test.each([
    [
      [12345.678, 3.2],
      ["12,346", "3"],
    ],
    [
      [0.87654, -0.00001],
      ["0.8765", "0.0000"],
    ],
    [
      [1e9 + 0.1, 1e9 + 0.25],
      ["1,000,000,000.10", "1,000,000,000.25"],
    ],
    [
      [1, 20],
      ["1", "20"],
    ],
    [
      [1.5e-9, 0],
      ["1.500e-9", "0.000e+0"],
    ],
  ])("%j are written as %j", (values, texts) => {
    expect(formatNumbers(values)).toEqual(texts);
  });

  test("wide characters line up, and what does not fit goes below", () => {
    const columns = [
      { heading: "id", cells: ["0", "1"] },
      { heading: "city", cells: ["東京都", "Rom"], align: "left" as const },
      { heading: "n", cells: ["1", "22"] },
      { heading: "spend", cells: ["5", "6"] },
    ];
    expect(formatTable(columns, 15).split("\n")).toEqual([
      "id  city     n",
      " 0  東京都   1",
      " 1  Rom     22",
      "",
      "id  spend",
      " 0      5",
      " 1      6",
    ]);
  });

  test("50 clusters of 784 columns take a line each, and show the columns that differ", () => {
    const clusters = Array.from({ length: 50 }, (_, id) => {
      const pixels = Array.from({ length: 784 }, (_, at) => [
        `p${at}`,
        at % 100 === 7 ? id * 4.5 : 0,
      ]);
      return { id, size: 200, centre: Object.fromEntries(pixels) };
    });
    const lines = formatClusters({ clusters }, 80).split("\n");
    expect(lines[0].split(/ +/).slice(3).join()).toBe("p7,p107,p207,p307,p407,p507,p607,p707");
    expect(lines).toHaveLength(53);
    expect(lines.at(-1)).toContain("8 of 784 columns");
    expect(Math.max(...lines.map((line) => line.length))).toBeLessThanOrEqual(80);
  });
});
