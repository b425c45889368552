import { beforeAll, expect, test } from "@jest/globals";
import { KMeans, loadModel, predict, type Model, type SparkSession } from "sparkwright";
import { ClusterFiles } from "../../src/dataframe/io/cluster-files.js";

/** What `save` and `loadModel` promise, on the file system of `root`. */
export function testKeptModels(spark: () => SparkSession, root: () => string): void {
  const at = (name: string) => `${root()}/${name}`;
  const files = () => new ClusterFiles(spark());
  const load = (name: string) => loadModel(at(name), { spark: spark() });
  const save = (name: string, saved = model) => saved.save(at(name), { spark: spark() });
  const listed = async (path: string) => (await files().list(at(path))).map(({ name }) => name);
  let model: Model;

  beforeAll(async () => {
    model = await new KMeans({ k: 2, features: ["id"] }).fit(spark().range(10));
  });

  test("a model is saved, replaced and loaded whole, and nothing else is left", async () => {
    const named = model.withNames(["Größe 日本", "b"]);
    await save("kept [1]/m*.json");
    await save("kept [1]/m*.json", named);
    expect(JSON.stringify((await load("kept [1]/m*.json")).summary.clusters)).toContain(
      "Größe 日本",
    );
    expect((await load("kept [1]/m*.json")).fingerprint).toBe(model.fingerprint);
    expect(await listed("kept [1]")).toEqual(["m*.json"]);
  });

  test("a model replaces no other file and no folder, and those do not load", async () => {
    await files().write(at("theirs/notes.json"), "{}");
    for (const name of ["theirs/notes.json", "theirs"]) {
      await expect(save(name)).rejects.toThrow("exists and is no model");
    }
    expect(await listed("theirs")).toEqual(["notes.json"]);
    await expect(load("theirs/notes.json")).rejects.toThrow("is not a Sparkwright model");
    await expect(load("theirs/absent.json")).rejects.toThrow("there is no such file");
    await expect(model.save(at("m.json"))).rejects.toThrow("pass the session");
  });

  test("a save that died between its renames leaves the earlier model to load", async () => {
    const run = "cut/.sparkwright-aside-model.json/elsewhere-1-0";
    await files().write(at(`${run}/earlier`), JSON.stringify(model));
    await files().write(at(`${run}/next`), JSON.stringify(model.withNames(["new"])));
    const { summary } = await predict(at("cut/model.json"), await viewOfRows(), { spark: spark() });
    expect(summary.clusters.map(({ name }) => name)).toEqual([undefined, undefined]);
    expect((await load("cut")).k).toBe(2);
  });

  async function viewOfRows(): Promise<string> {
    await spark().range(10).createOrReplaceTempView("ten_rows");
    return "ten_rows";
  }
}
