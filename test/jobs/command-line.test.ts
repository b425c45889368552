import { execFileSync } from "node:child_process";
import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { commandLine, splitList } from "../../src/jobs/command-line.js";
import { repeatCommand } from "../../src/jobs/training/repeat.js";
import { seeded } from "../support/seeded.js";

test("a real shell hands every name back as it was", () => {
  const unit = fc.constantFrom(..."ab ,\\'\"$`;*~=!\n#é");
  const lists = fc.sample(
    fc.array(fc.string({ unit, minLength: 1 }), { minLength: 1 }),
    seeded(50),
  );
  const commands = lists.map((columns) => commandLine("cluster", columns[0], { columns }));
  const script = `sparkwright() { printf '%s\\0' "$2" "$4"; }\n${commands.join("\n")}`;
  const words = execFileSync("sh", ["-c", script], { encoding: "utf8" }).split("\0");
  lists.forEach((columns, index) => {
    expect(words[2 * index]).toBe(columns[0]);
    expect(splitList(words[2 * index + 1])).toEqual(columns);
  });
});

test("the command that repeats a run writes nothing, and holds no secret", () => {
  const given = {
    maxIterations: 5,
    search: false,
    label: "-y",
    columnWeights: { a: 2 },
    remote: "sc://spark:443/;use_ssl=true;token=secret;x-key=secret",
    conf: { "fs.key": "secret" },
    out: "results",
    overwrite: true,
  };
  expect(repeatCommand("cluster", "s3a://key:secret@bucket/my data", given)).toBe(
    "sparkwright cluster 's3a://[hidden]@bucket/my data' --max-iterations 5 --no-search --label=-y " +
      "--column-weights a=2 --remote 'sc://spark:443/;use_ssl=true'",
  );
});
