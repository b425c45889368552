import { describe, expect, test } from "@jest/globals";
import { readOptions } from "../../src/cli/flags.js";
import { flagName } from "../../src/jobs/command-line.js";
import { clusterOptions } from "../../src/jobs/options.js";
import { cli } from "./run-cli.js";

describe("flags", () => {
  test("become options of their schemas' types, and no defaults are added", () => {
    const parsed = {
      k: ["3", "4"],
      "max-iterations": "1e2",
      columns: ["007,b", "c\\,d"],
      label: "12",
      search: false,
      "column-weights": "a=b=2,c=0.5",
      conf: ["spark.jars=a.jar,b.jar", "x=y=z"],
    };
    expect(readOptions(clusterOptions.shape, parsed)).toEqual({
      k: 4,
      maxIterations: 100,
      columns: ["007", "b", "c,d"],
      label: "12",
      search: false,
      columnWeights: { "a=b": 2, c: 0.5 },
      conf: { "spark.jars": "a.jar,b.jar", x: "y=z" },
    });
  });

  test("the help has every option of the job, with its choices and default", async () => {
    const { code, stdout } = await cli("cluster", "--help");
    expect(code).toBe(0);
    for (const name of Object.keys(clusterOptions.shape)) {
      expect(stdout).toContain(` --${flagName(name)} `);
    }
    expect(stdout.replace(/\s+/g, " ")).toContain("[fail, skip, fill, auto] [default: auto]");
  });

  test("with no arguments, the help lists the commands", async () => {
    expect((await cli()).stdout).toMatch(/cluster[^]*sweep[^]*predict[^]*sql[^]*schema/);
  });

  test.each([
    ["cluster x --k 2.5", "--k must be a whole number of 1 or more, got 2.5"],
    [
      "cluster x --max-iterations many",
      '--max-iterations must be a whole number of 1 or more, got "many"',
    ],
    ["cluster x --scale log", '--scale must be one of none, auto, standard, minmax, got "log"'],
    ["cluster x --k", "Not enough arguments following: k"],
    ["cluster x --column-weights a", '--column-weights must be name=value, got "a"'],
    ["cluster x --column-weights a=0", "--column-weights.a must be a number above 0, got 0"],
    ["cluster x --method kmeans --t1 2", "--t1 is for canopy"],
    ["cluster x --t1 2 --gamma 1", "No method has all of these options"],
    ["sweep x --k 9..3", "--k must be a rising range"],
    ["cluster", "cluster needs INPUT"],
    ["predict m.json", "predict needs MODEL and INPUT"],
    ["cluster a.csv b.csv", 'also got "b.csv". Put quotes around a pattern'],
  ])("%s is refused in one line, with code 2", async (line, message) => {
    const { code, stdout, stderr } = await cli(...line.split(" "));
    expect(stderr).toMatch(/^error: .*\n$/);
    expect(stderr).toContain(message);
    expect([code, stdout]).toEqual([2, ""]);
  });
});
