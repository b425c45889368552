import { copyFile, mkdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, test } from "@jest/globals";
import { useTempFolder } from "../support/index.js";
import { ROOT, run } from "./run.js";

const temp = useTempFolder();
const tool = (name: string) => join(ROOT, "node_modules/.bin", name);

let tarball: string;
let packedFiles: string[];

beforeAll(async () => {
  const printed = await run(ROOT, ["npm", "pack", "--json", "--pack-destination", temp()]);
  const [{ filename, files }] = JSON.parse(printed.slice(printed.search(/^\[$/m)));
  tarball = temp(filename);
  packedFiles = files.map(({ path }: { path: string }) => path);
});

describe("the tarball", () => {
  test("holds the build, the jar and the presets, and no more", () => {
    const outside = packedFiles.filter((path) => !/^(dist|spark-conf)\//.test(path));
    expect(outside.sort()).toEqual([
      "LICENSE",
      "README.md",
      "kernel/sparkwright-kernel.jar",
      "package.json",
    ]);
    expect(packedFiles).toContainEqual(expect.stringMatching(/^spark-conf\//));
  });

  test("passes publint", async () => {
    expect(await run(ROOT, [tool("publint"), "run", tarball, "--strict"])).toContain("All good");
  });

  test("has types that resolve, by attw", async () => {
    const attw = [tool("attw"), tarball, "--profile", "esm-only", "--no-definitely-typed"];
    expect(await run(ROOT, attw)).toContain("sparkwright");
  });
});

// A git URL installs the last commit, so changes that are not committed are not in it.
describe.each([
  { from: "tarball", source: () => tarball },
  { from: "git", source: () => `git+${pathToFileURL(ROOT).href.replace(/\/$/, "")}` },
])("installed from $from", ({ from, source }) => {
  const inProject = (...command: string[]) => run(temp(from), command);

  beforeAll(async () => {
    await mkdir(temp(from));
    await writeFile(temp(from, "package.json"), JSON.stringify({ private: true, type: "module" }));
    const flags = ["--prefer-offline", "--no-audit", "--no-fund"];
    await inProject("npm", "install", ...flags, source(), "@types/node@20");
  });

  test("the command clusters a file on the kernel, and writes a report", async () => {
    await copyFile(join(ROOT, "examples/data/customers.csv"), temp(from, "customers.csv"));
    const job = ["cluster", "customers.csv", "--label", "segment", "--out", "out", "--json"];
    const summary = JSON.parse(await inProject("node_modules/.bin/sparkwright", ...job));
    expect(summary).toMatchObject({ method: "canopy", engine: "kernel", rows: 600, k: 4 });
    expect(summary.scores.ari).toBeGreaterThan(0.9);
    expect(await readFile(temp(from, "out/report.html"), "utf8")).toContain("4 clusters in 600");
  });

  test("a strict script compiles, with every declaration checked, and runs", async () => {
    await copyFile(join(ROOT, "test/release/consumer/main.ts"), temp(from, "main.ts"));
    const compilerOptions = { strict: true, module: "NodeNext", target: "ES2023", types: ["node"] };
    await writeFile(temp(from, "tsconfig.json"), JSON.stringify({ compilerOptions }));
    await inProject(tool("tsc"));
    expect(JSON.parse(await inProject("node", "main.js"))).toEqual({
      totals: [
        { side: "left", total: 3 },
        { side: "right", total: 303 },
      ],
      centres: [1, 101],
      engine: "kernel",
      plot: "<svg",
    });
  });

  test("require works", async () => {
    const script = `require("sparkwright").connect().then(async (spark) => {
      console.log(String(await spark.range(7).count()));
      await spark.close();
    });`;
    await writeFile(temp(from, "main.cjs"), script);
    expect(await inProject("node", "main.cjs")).toBe("7\n");
  });
});
