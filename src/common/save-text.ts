import { InputError } from "./input-error.js";

/** Writes a file that appears whole or not at all. `what` names its content in the error. */
export async function saveText(what: string, path: string, text: string): Promise<void> {
  const { default: writeWhole } = await import("write-file-atomic");
  await writeWhole(path, text).catch((cause: unknown) => {
    const { code = "unknown" } = cause as NodeJS.ErrnoException;
    throw new InputError(`Cannot write the ${what} to ${path} (${code})`, { cause });
  });
}
