import type { FileKind } from "../../common/publish/file-place.js";
import { FORMAT_VERSION } from "./saved-model.js";

/** Every release has written the name of its format first, and then its version. */
export const MODEL_FILE: FileKind = {
  noun: "model",
  mark: /"format":\s*"sparkwright-model"/,
  isNewer: (head) => Number(/"version":\s*(\d+)/.exec(head)?.[1]) > FORMAT_VERSION,
};

/** The name of the model's file in a folder of results. */
export const MODEL_NAME = "model.json";

export function modelText(model: { toJSON(): object }): string {
  return `${JSON.stringify(model)}\n`;
}
