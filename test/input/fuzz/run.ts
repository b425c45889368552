// Reads damaged files, and prints those that give neither a result nor an InputError of one line.
// Usage: tsx test/input/fuzz/run.ts FOLDER FORMAT ROUNDS [SEED]
// The files that failed stay in FOLDER, and so does one that ends in a crash or a hang.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { Random } from "../../../src/ml/numeric/random.js";
import { InputError } from "../../../src/common/input-error.js";
import { readLocal, write } from "../helpers.js";
import { SAMPLES } from "./samples.js";

const [folder, format, rounds, seed = "1"] = process.argv.slice(2);
const random = new Random(Number(seed));
const pick = (count: number) => random.below(count);

/** What parsers give a meaning to, and lengths at the edges of their types. */
const PIECES = [
  ...[
    '"',
    "'",
    "\\",
    ",",
    ";",
    "\t",
    "\n",
    "\r",
    "\0",
    ":",
    "{",
    "}",
    "[",
    "]",
    "<",
    ">",
    "&",
    "%",
    "#",
  ],
  ...["-1", "0", "1e999", "99999999999", "null", "ZZZ", "__proto__", "\ufeff"],
].map((text) => Buffer.from(text));
const LENGTHS = [
  "00",
  "ff",
  "7f",
  "80",
  "ffffff7f",
  "ffffffff",
  "00000080",
  "ffffffff0f",
  "0000100000000000",
].map((hex) => Buffer.from(hex, "hex"));

function changeOnce(bytes: Buffer): Buffer {
  const at = pick(bytes.length + 1);
  const replace = (count: number, piece: Uint8Array) =>
    Buffer.concat([bytes.subarray(0, at), piece, bytes.subarray(at + count)]);
  const [length, piece] = [LENGTHS[pick(LENGTHS.length)], PIECES[pick(PIECES.length)]];
  const changes = [
    () => replace(1, Buffer.of(bytes[at] ^ (1 << pick(8)))),
    () => replace(1, Buffer.of(pick(256))),
    () => replace(length.length, length),
    () => replace(piece.length, piece),
    () => replace(0, Buffer.alloc(piece.length * 10 ** pick(5), piece)),
    () => replace(pick(2) ? pick(20) : bytes.length, Buffer.of()),
    () => replace(0, bytes.subarray(pick(bytes.length + 1)).subarray(0, 60)),
  ];
  // Most changes keep the length, or a binary file would always fail at its first offset.
  return changes[pick(pick(2) ? 4 : changes.length)]();
}

function change(bytes: Buffer): Buffer {
  return pick(3) === 0 ? change(changeOnce(bytes)) : changeOnce(bytes);
}

const outcomes = { read: 0, refused: 0, faults: [] as string[] };
for (let round = 0; round < Number(rounds); round++) {
  const samples = SAMPLES[format];
  const path = write(
    join(folder, `${format}-${seed}-${round}`),
    samples[pick(samples.length)](change, pick),
  );
  try {
    await readLocal(path);
    outcomes.read++;
  } catch (error) {
    if (!(error instanceof InputError) || error.message.includes("\n")) {
      outcomes.faults.push(`${path}: ${(error as Error).stack}`);
      continue;
    }
    outcomes.refused++;
  }
  rmSync(path);
}
console.log(JSON.stringify({ ...outcomes, peakMiB: process.resourceUsage().maxRSS / 1024 }));
