import { existsSync, readdirSync, readFileSync } from "node:fs";
import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { beforeAll, expect, test } from "@jest/globals";
import { useTempFolder } from "../support/index.js";
import { ROOT, run } from "./run.js";

interface Output {
  output_type: string;
  text?: string;
  data?: Record<string, string>;
}

const FOLDER = join(ROOT, "examples/notebooks");
const CACHE = join(ROOT, ".cache/notebooks");
const program = (name: string) => join(CACHE, "venv/bin", name);

const NOTEBOOKS = {
  "customer-segments.ipynb": { models: ["Canopy K-means, k = 4"], plots: 2, says: /cluster \d/ },
  "mixed-data.ipynb": { models: ["K-prototypes, k = 3"], plots: 2, says: /accuracy (0\.9|1)/ },
  "rings.ipynb": {
    models: ["K-means, k = 2", "Spectral clustering (SCoS), k = 2"],
    plots: 2,
    says: /K-means: accuracy 0\.[56]\d\nSCoS: accuracy 1\.00/,
  },
};

const temp = useTempFolder();

beforeAll(async () => {
  if (!existsSync(program("pip"))) await run(ROOT, ["python3", "-m", "venv", join(CACHE, "venv")]);
  await run(ROOT, [program("pip"), "install", "-q", "-r", "test/release/requirements.txt"]);

  // `deno jupyter --install` would write to the user's own Jupyter folder.
  const argv = [program("deno"), "jupyter", "--kernel", "--conn", "{connection_file}"];
  const kernel = { argv, display_name: "Deno", language: "typescript" };
  await mkdir(temp("data/kernels/deno"), { recursive: true });
  await writeFile(temp("data/kernels/deno/kernel.json"), JSON.stringify(kernel));
});

function storedOutputs(notebook: string): Output[] {
  return JSON.parse(notebook).cells.flatMap(({ outputs = [] }) => outputs);
}

async function execute(name: string): Promise<Output[]> {
  const runner = join(ROOT, "test/release/run-notebook.py");
  const executed = await run(FOLDER, [program("python"), runner, name], {
    JUPYTER_PATH: temp("data"),
    JUPYTER_DATA_DIR: temp("data"),
    JUPYTER_CONFIG_DIR: temp("config"),
    JUPYTER_RUNTIME_DIR: temp("runtime"),
    DENO_DIR: join(CACHE, "deno"),
    DENO_NO_UPDATE_CHECK: "1",
  });
  return JSON.parse(executed);
}

test("every notebook is listed here, and is stored without outputs", () => {
  const names = readdirSync(FOLDER).filter((name) => name.endsWith(".ipynb"));
  expect(names.sort()).toEqual(Object.keys(NOTEBOOKS));
  expect(names.flatMap((name) => storedOutputs(readFileSync(join(FOLDER, name), "utf8")))).toEqual(
    [],
  );
});

test.each(Object.entries(NOTEBOOKS))("%s runs, with rich output", async (name, expected) => {
  const outputs = await execute(name);
  const shownAs = (type: string) => outputs.flatMap(({ data }) => data?.[type] ?? []);

  expect(outputs.filter(({ output_type }) => output_type === "error")).toEqual([]);
  expect(shownAs("text/plain")).toContain("DataFrame");
  for (const html of shownAs("text/html")) expect(html).toContain("<table");
  for (const model of expected.models) expect(shownAs("text/html").join()).toContain(`>${model}<`);
  expect(shownAs("image/svg+xml")).toHaveLength(expected.plots);
  for (const svg of shownAs("image/svg+xml")) expect(svg).toContain("<circle");
  expect(outputs.map(({ text = "" }) => text).join("")).toMatch(expected.says);
});
