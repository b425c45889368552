import type { FileKind } from "../../common/publish/local-file.js";

/** Every release has written the name of its format first. */
export const MODEL_FILE: FileKind = { noun: "model", mark: /"format":\s*"sparkwright-model"/ };
