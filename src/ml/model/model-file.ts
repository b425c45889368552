import type { FileKind } from "../../common/publish/file-place.js";

/** Every release has written the name of its format first. */
export const MODEL_FILE: FileKind = { noun: "model", mark: /"format":\s*"sparkwright-model"/ };

/** The name of the model's file in a folder of results. */
export const MODEL_NAME = "model.json";

export function modelText(model: { toJSON(): object }): string {
  return `${JSON.stringify(model)}\n`;
}
