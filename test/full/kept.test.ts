import { createHash } from "node:crypto";
import { status } from "@grpc/grpc-js";
import { describe, expect, test } from "@jest/globals";
import { KMeans, loadModel, modelFromJSON } from "sparkwright";
import { connect } from "../../src/jobs/connect.js";
import { cli, cliJson, sample } from "../cli/run-cli.js";
import { Gateway } from "../connect/support/gateway.js";
import { testTableFaults, useLabelledTable } from "../publishing/tables.js";
import { useSpark, useTempFolder } from "../support/index.js";
import { useServer } from "./use-server.js";

const remote = useServer();
const spark = useSpark(remote);
const temp = useTempFolder();
const uri = (name: string) => `file://${temp(name)}`;
const fit = () => new KMeans({ k: 2, features: ["id"] }).fit(spark().range(10));

describe("labels in a table", () => {
  const namespace = `labels_${Date.now()}`;
  const labelled = useLabelledTable(spark, namespace);

  test("a table that a dead run left aside comes back", async () => {
    const hash = createHash("sha256").update("labels").digest("hex").slice(0, 12);
    const aside = `sparkwright_aside_${hash}_0_1_0_earlier`;
    await spark().sql(`ALTER TABLE ${labelled.table} RENAME TO ${aside}`);
    await expect(labelled.label("ten", { overwrite: false })).rejects.toThrow("already exists");
    await labelled.expectOnly(20);
  });

  test("the table is not replaced by the labels of its own files", async () => {
    const [file] = await spark().table(labelled.table).inputFiles();
    for (const input of [file, file.replace(/\/[^/]*$/, "").replace(/^file:\/*/, "/")]) {
      await expect(labelled.label(input)).rejects.toThrow("holds the input");
    }
  });

  testTableFaults(spark, labelled);
});

test("every command takes a model's URI", async () => {
  const [model, server] = [uri("segments.json"), ["--remote", remote()]];
  const input = [sample("customers.csv"), "--ignore", "segment", "--k", "4", ...server];
  await cliJson("cluster", ...input, "--save-model", model);
  expect((await cli("cluster", ...input, "--save-model", model)).stderr).toContain("--overwrite");
  expect((await cli("name", model, "--set", "3=Few", ...server)).code).toBe(0);
  const refit = await cliJson(
    "cluster",
    ...input,
    "--previous",
    model,
    "--save-model",
    model,
    "--overwrite",
  );
  expect(refit.refit.movedRows).toBe(0);
  expect(await cliJson("describe", model, ...server)).toMatchObject({ refit: refit.refit });
  const { stdout } = await cli("predict", model, sample("customers.csv"), ...server);
  expect(stdout).toMatch(/,cluster,distance,cluster_name\n[^]*,3,[\d.]+,Few\n/);
});

test("a model up to the limit is kept, and a larger one leaves the earlier", async () => {
  const json = JSON.parse(JSON.stringify(await fit()));
  const padded = (mebibytes: number) =>
    modelFromJSON({
      ...json,
      summary: { ...json.summary, warnings: ["x".repeat(mebibytes * 2 ** 20)] },
    });
  await padded(59).save(uri("large.json"), { spark: spark() });
  await expect(padded(61).save(uri("large.json"), { spark: spark() })).rejects.toThrow(
    "the limit is 60 MiB",
  );
  const loaded = await loadModel(uri("large.json"), { spark: spark() });
  expect(loaded.summary.warnings[0].length).toBe(59 * 2 ** 20);
});

test("a server that takes no jars loads a model, and refuses to save one", async () => {
  const model = await fit();
  await model.save(temp("plain.json"));
  const gateway = await new Gateway(remote()).start();
  gateway.on.AddArtifacts = (call) => call.fail(status.PERMISSION_DENIED, "No jars here");
  const limited = await connect(gateway.remote);
  try {
    const loaded = await loadModel(uri("plain.json"), { spark: limited });
    expect(loaded.fingerprint).toBe(model.fingerprint);
    await expect(loadModel(uri("absent.json"), { spark: limited })).rejects.toThrow(
      "Cannot read the model",
    );
    await expect(model.save(uri("new.json"), { spark: limited })).rejects.toThrow(
      "needs the kernel",
    );
  } finally {
    await limited.close();
    await gateway.stop();
  }
});
