import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { sharedData } from "../support/index.js";

/** The text of a shape data set, with its labels as a last column. */
export function withLabels(name: string): string {
  const [points, labels] = ["data", "labels0"].map((part) => {
    const bytes = gunzipSync(readFileSync(sharedData("shapes", `${name}.${part}.gz`)));
    return bytes.toString().trim().split("\n");
  });
  return points.map((point, index) => `${point} ${labels[index]}\n`).join("");
}
