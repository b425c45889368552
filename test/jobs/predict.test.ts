import { fileURLToPath } from "node:url";
import { expect, test } from "@jest/globals";
import { loadModel, predict } from "../../src/index.js";
import { write } from "../input/helpers.js";
import { useTempFolder } from "../support/index.js";

const temp = useTempFolder();
const MODEL = fileURLToPath(new URL("../fixtures/models/canopy-v1.json", import.meta.url));

test("booleans in a numeric feature count as 1 and 0, as they do for the model itself", async () => {
  const model = await loadModel(MODEL);
  let csv = "";
  await predict(model, write(temp("new.csv"), "x,y\n103,TRUE\n103,false\n"), {
    onCsv: (text) => void (csv += text),
  });
  const [one, zero] = [1, 0].map((y) => model.assign({ x: 103, y }).distance);
  expect(csv).toBe(`x,y,cluster,distance\n103,TRUE,1,${one}\n103,false,1,${zero}\n`);
});
