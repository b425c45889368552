import { chmodSync, readdirSync, statSync, symlinkSync } from "node:fs";
import { status } from "@grpc/grpc-js";
import { expect, test } from "@jest/globals";
import { cluster } from "sparkwright";
import { Gateway } from "../connect/support/gateway.js";
import { describeWithSharedDisk, testRemote, useSpark, useTempFolder } from "../support/index.js";
import { testAssignments } from "./cases.js";

const spark = useSpark();
const temp = useTempFolder();

testAssignments(spark, () => `file://${temp()}`);

test("a server that takes no jars is refused, and writes nothing", async () => {
  const gateway = await new Gateway(testRemote()).start();
  gateway.on.AddArtifacts = (call) => call.fail(status.PERMISSION_DENIED, "No jars here");
  const options = { remote: gateway.remote, k: 2, assignments: temp("unsafe") };
  const job = cluster(`file://${temp("ten")}`, options).finally(() => gateway.stop());
  await expect(job).rejects.toThrow(/needs the kernel.*No jars here.*model.transform/);
  expect(readdirSync(temp())).not.toContain("unsafe");
});

describeWithSharedDisk("an earlier result on this disk", () => {
  const out = (...names: string[]) => temp("results", "out", ...names);
  const dataFiles = () => readdirSync(out()).filter((name) => name.startsWith("part-"));
  const fit = (input: string, assignments: string) =>
    cluster(input, { spark: spark(), k: 2, columns: ["x"], assignments, overwrite: true });

  test("is not replaced when a link leads the input to it", async () => {
    symlinkSync(out(), temp("link"));
    symlinkSync(out(dataFiles()[0]), temp("renamed.parquet"));
    for (const input of [temp("link"), `file://${temp("link")}`, temp("renamed.parquet")]) {
      await expect(fit(input, out())).rejects.toThrow("holds the input");
    }
    await expect(fit(out(), temp("link"))).rejects.toThrow("holds the input");
  });

  test("hands its modes to the next", async () => {
    const earlier = dataFiles();
    for (const name of earlier) chmodSync(out(name), 0o600);
    chmodSync(out(), 0o700);
    await fit(temp("ten"), temp("link"));
    expect(dataFiles()).not.toContain(earlier[0]);
    const modes = ["", ...dataFiles()].map((name) => statSync(out(name)).mode & 0o777);
    expect(modes).toEqual([0o700, ...dataFiles().map(() => 0o600)]);
  });
});
