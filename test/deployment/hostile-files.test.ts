import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "@jest/globals";
import { spawnScript } from "../cli/run-cli.js";
import { SAMPLES } from "../input/fuzz/samples.js";
import { write } from "../input/helpers.js";
import { fixture } from "../input/shops.js";
import { workbook, zip } from "../input/workbook.js";
import { useTempFolder } from "../support/index.js";

const temp = useTempFolder();
const MIB = 2 ** 20;
const ROUNDS = 400;
/** The heap is capped. Buffers lie outside it, so the peak of the whole process is checked too. */
const MEMORY_MIB = { heap: 256, process: 600 };
/** bzip2's library gathers a block of up to 45 MB in a list, a number for each byte. */
const BZIP2_MIB = { heap: 1024, process: 1500 };
const HANG_MS = 180_000;

async function runCapped(script: string, args: string[], memory = MEMORY_MIB) {
  const env = { ...process.env, NODE_OPTIONS: `--max-old-space-size=${memory.heap}` };
  const { child, ended } = spawnScript(`test/input/fuzz/${script}`, args, env);
  const watchdog = setTimeout(() => child.kill("SIGKILL"), HANG_MS);
  const { code, stdout, stderr } = await ended.finally(() => clearTimeout(watchdog));
  expect([code, stderr]).toEqual([0, ""]);
  const report = JSON.parse(stdout);
  expect(report.peakMiB).toBeLessThan(memory.process);
  return report;
}

test.each(Object.keys(SAMPLES))(
  "damaged %s files give a result or an InputError",
  async (format) => {
    const { read, refused, faults } = await runCapped("run.ts", [temp(), format, String(ROUNDS)]);
    expect(faults).toEqual([]);
    // Changes that always or never passed the first check would prove little.
    expect(Math.min(read, refused)).toBeGreaterThan(ROUNDS / 50);
  },
);

describe("what unpacks far past its size is refused", () => {
  const repeated = (bytes: Buffer, times: number) => Buffer.concat(Array(times).fill(bytes));
  const zeros = (suffix: string) => readFileSync(fixture(`packed/zeros.${suffix}`));
  const rows = (size: number) => Buffer.alloc(size, "1,2\n");
  const copies = (content: Buffer) =>
    zip(Object.fromEntries(Array.from({ length: 100 }, (_, at) => [`${at}.csv.gz`, content])));

  test.each<[string, () => Buffer]>([
    ["40 GiB in gzip", () => repeated(gzipSync(rows(4 * MIB)), 10_000)],
    ["400 GiB in bzip2", () => repeated(zeros("bz2"), 10_000)],
    ["400 GiB in Zstandard", () => repeated(zeros("zst"), 10_000)],
    ["a zip archive", () => zip({ "rows.csv": rows(80 * MIB) })],
    [
      "files in a zip archive that are each within the limit",
      () => copies(gzipSync(Buffer.alloc(40 * MIB, `${"0".repeat(999)}\n`))),
    ],
    ["a workbook's shared text", () => workbook({ Data: "" }, "<si/>".repeat(16 * MIB))],
    ["Feather", () => zeros("feather")],
  ])("%s", async (name, make) => {
    const memory = name.includes("bzip2") ? BZIP2_MIB : MEMORY_MIB;
    const { outcome } = await runCapped("read-one.ts", [write(temp("bomb"), make())], memory);
    expect(outcome).toMatch(/^InputError: .* limit of 200 times its packed size/);
  });

  test("a zip archive that understates its size", async () => {
    const archive = zip({ "rows.csv": rows(80 * MIB) });
    archive.writeUInt32LE(1000, archive.indexOf("PK\x01\x02") + 24);
    const { outcome } = await runCapped("read-one.ts", [write(temp("liar"), archive)]);
    expect(outcome).toMatch(/^InputError: .*too many bytes/);
  });
});
