// A file's first lines tell whether a changed file has grown, or is another under the same name.
import { createHash } from "node:crypto";

export const HEAD = { lines: 200, bytes: 64 * 1024 };

const BYTE_ORDER_MARK = Buffer.from("\ufeff");
const NEWLINE = 0x0a;

/** What a checkpoint keeps of a head. */
export interface HeadMark {
  readonly bytes: number;
  readonly hash: string;
}

/** Cuts a file's first bytes to its head. */
export function headOf(start: Buffer): Buffer {
  const hasMark = start.subarray(0, BYTE_ORDER_MARK.length).equals(BYTE_ORDER_MARK);
  const from = hasMark ? BYTE_ORDER_MARK.length : 0;
  const head = start.subarray(from, from + HEAD.bytes - BYTE_ORDER_MARK.length);
  let end = -1;
  for (let line = 0; line < HEAD.lines; line++) {
    end = head.indexOf(NEWLINE, end + 1);
    if (end < 0) return head;
  }
  return head.subarray(0, end);
}

export function markOf(head: Buffer): HeadMark {
  return { bytes: head.length, hash: createHash("sha256").update(head).digest("hex").slice(0, 32) };
}

export function startsAs(head: Buffer, earlier: HeadMark): boolean {
  return markOf(head.subarray(0, earlier.bytes)).hash === earlier.hash;
}
