import { createHash } from "node:crypto";
import { distance } from "fastest-levenshtein";
import Papa from "papaparse";
import { refuse } from "./refuse.js";

export const edits = (left: string | null, right: string | null) => distance(`${left}`, `${right}`);

/** Its package is CommonJS, and requires modules of Node. */
export const cells = (line: string | null) => Papa.parse<string[]>(`${line}`).data[0];

export default (text: string | null) => createHash("md5").update(`${text}`).digest("hex");

/** Packages that were written for CommonJS often work out a path as they load. */
export const folder = () => `${typeof __dirname} ${typeof __filename}`;

export function fails(text: string | null): string {
  return refuse(text);
}
