import { copyFile, cp, mkdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, test } from "@jest/globals";
import { build } from "esbuild";
import { inspectInput } from "sparkwright";
import { useTempFolder } from "../support/index.js";
import { ROOT, run } from "./run.js";

const temp = useTempFolder();
const INSTALL = ["npm", "install", "--prefer-offline", "--no-audit", "--no-fund"];
const tool = (name: string) => join(ROOT, "node_modules/.bin", name);

let tarball: string;
let packedFiles: string[];

beforeAll(async () => {
  // The package is built already, and other test files are using that build.
  const flags = ["--ignore-scripts", "--json", "--pack-destination", temp()];
  const printed = await run(ROOT, ["npm", "pack", ...flags]);
  const [{ filename, files }] = JSON.parse(printed.slice(printed.search(/^\[$/m)));
  tarball = temp(filename);
  packedFiles = files.map(({ path }: { path: string }) => path);
});

describe("the tarball", () => {
  test("holds the build, the jar and the presets, and no more", () => {
    const outside = packedFiles.filter((path) => !/^(dist|spark-conf)\//.test(path));
    expect(outside.sort()).toEqual([
      "CHANGELOG.md",
      "LICENSE",
      "README.md",
      "kernel/sparkwright-kernel.jar",
      "package.json",
    ]);
    expect(packedFiles).toContainEqual(expect.stringMatching(/^spark-conf\//));
  });

  test("has a root that loads nothing of sparkwright/mllib", async () => {
    const options = { bundle: true, packages: "external", metafile: true, write: false } as const;
    const entryPoints = [join(ROOT, "dist/index.js")];
    const { metafile } = await build({ ...options, entryPoints, platform: "node" });
    const loaded = Object.keys(metafile.inputs);
    expect(loaded).toContainEqual(expect.stringContaining("dist/dataframe/"));
    expect(loaded).not.toContainEqual(expect.stringContaining("dist/mllib/"));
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
    await inProject(...INSTALL, source(), "@types/node@20");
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
      vector: [2],
      plot: "<svg",
    });
  });

  test("sparkwright/model labels a row: imported, required, and bundled for a browser", async () => {
    await copyFile(
      join(ROOT, "test/fixtures/models/kprototypes-v1.json"),
      temp(from, "model.json"),
    );
    const use = `console.log(String(modelFromJSON(json).predict({ age: 60, job: "retired" })));`;
    const imports = `import { modelFromJSON } from "sparkwright/model";
      import json from "./model.json" with { type: "json" };`;
    const requires = `const { modelFromJSON } = require("sparkwright/model");
      const json = require("./model.json");`;
    await writeFile(temp(from, "score.mjs"), imports + use);
    await writeFile(temp(from, "score.cjs"), requires + use);
    await inProject(tool("esbuild"), "score.mjs", "--bundle", "--minify", "--outfile=browser.js");
    expect((await readFile(temp(from, "browser.js"))).length).toBeLessThan(100_000);
    for (const flags of [
      ["score.mjs"],
      ["--no-experimental-require-module", "score.cjs"],
      ["browser.js"],
    ]) {
      expect(await inProject("node", "--no-warnings", ...flags)).toBe("1\n");
    }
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

describe("a team's repository", () => {
  const inProject = (...command: string[]) => run(temp("team"), command);
  // No node_modules lies above this folder, so a bundle has only what is in it.
  const deployed = (...command: string[]) => run(temp("deployed"), command);

  const FILES = [
    ...["types.parquet", "delta.parquet", "lz4.feather"].map((name) => `columnar/${name}`),
    ...["bz2", "zip", "zst"].map((ending) => `packed/shops.csv.${ending}`),
    "workbooks/openpyxl.xlsx",
  ].map((name) => join(ROOT, "test/fixtures/formats", name));
  const callOfEverything = (out: string) => {
    const args = [
      join(ROOT, "examples/data/customers.csv"),
      [...FILES, temp("latin.csv")],
      temp(out),
    ];
    return `runEverything(...${JSON.stringify(args)})`;
  };
  let everything: object;

  beforeAll(async () => {
    const filter = (path: string) => !/node_modules|\/dist$/.test(path.slice(ROOT.length));
    await cp(join(ROOT, "examples/team-repository"), temp("team"), { recursive: true, filter });
    await copyFile(
      join(ROOT, "test/release/consumer/everything.ts"),
      temp("team/src/everything.ts"),
    );
    await mkdir(temp("deployed"));
    await writeFile(temp("latin.csv"), "name,n\nJos\xe9,1\nZo\xeb,2\n", "latin1");
    await inProject("npm", "pkg", "set", `dependencies.sparkwright=file:${tarball}`);
    await inProject(...INSTALL);
    const columns = [];
    for (const file of [...FILES, temp("latin.csv")]) {
      const input = await inspectInput(file);
      columns.push(input.local?.columns.length);
      await input.close();
    }
    expect(columns).not.toContain(undefined);
    everything = { engine: "kernel", numRows: 4, doubled: 1, hasReport: true, columns };
  });

  test("compiles, and passes its tests under vitest", async () => {
    await inProject("npm", "run", "check");
    const results = await inProject("npx", "vitest", "run", "--reporter=json");
    expect(JSON.parse(results)).toMatchObject({ success: true, numPassedTests: 2 });
  });

  test("bundles its job, which runs by itself", async () => {
    const orders = "customer,status,qty,price\n1,paid,3,0.10\n2,paid,1,900\n3,lost,1,5\n";
    await writeFile(temp("orders.csv"), orders);
    await inProject("npm", "run", "bundle");
    await copyFile(temp("team/dist/segment-customers.mjs"), temp("deployed/job.mjs"));
    const printed = await deployed("node", "job.mjs", temp("orders.csv"), temp("segments"));
    expect(JSON.parse(printed)).toEqual({ engine: "kernel", customers: 2, spend: "900.30" });
  });

  test.each([
    { format: "esm", bundle: "everything.mjs" },
    { format: "cjs", bundle: "everything.cjs" },
  ])("a bundle in $format has all that is loaded late", async ({ format, bundle }) => {
    const entry = `import { runEverything } from "./src/everything.js";
      ${callOfEverything(format)}.then((result) => console.log(JSON.stringify(result)));`;
    await writeFile(temp("team/entry.js"), entry);
    const flags = ["--bundle", "--minify", "--platform=node", `--format=${format}`];
    await inProject(
      "npx",
      "esbuild",
      "entry.js",
      ...flags,
      `--outfile=${temp("deployed", bundle)}`,
    );
    expect(JSON.parse(await deployed("node", bundle))).toEqual(everything);
  });

  test("jest runs all of it with no settings", async () => {
    await inProject(
      "npx",
      "esbuild",
      "src/everything.ts",
      "--format=cjs",
      "--outfile=jest/everything.js",
    );
    await writeFile(temp("team/jest/package.json"), "{}");
    await writeFile(
      temp("team/jest/job.test.js"),
      `const { runEverything } = require("./everything");
      test("the job", async () => {
        expect(await ${callOfEverything("jest")}).toEqual(${JSON.stringify(everything)});
      }, 400_000);`,
    );
    const results = await run(temp("team/jest"), [tool("jest"), "--json"]);
    expect(JSON.parse(results)).toMatchObject({ success: true, numPassedTests: 1 });
  });
});
