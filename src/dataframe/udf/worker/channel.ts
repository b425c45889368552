/*
 * The protocol of `Worker.java`. A request is a length and its bytes: a task in JSON, a batch in
 * Arrow, or nothing at the end of the input. An answer is a kind, a length and its bytes.
 *
 * It is synchronous, so that nothing can be written between asking for a batch and reading it. The
 * JVM is then writing, and both sides would wait for ever.
 */
import { readSync, writeSync } from "node:fs";
import { setImmediate } from "node:timers/promises";

const [REQUESTS, ANSWERS] = [3, 4];
const KINDS = { wantsRows: 1, hasRows: 2, isDone: 3, hasFailed: 4 };

let hasBlocked = false;

export function receive(): Buffer {
  hasBlocked = true;
  return read(read(4).readInt32BE());
}

/**
 * Gives the value once Node has seen what happened while `receive` blocked. Otherwise the user's
 * code would write to a connection that its server has closed in the meantime.
 */
export async function afterEvents<Value>(value: Value): Promise<Value> {
  if (!hasBlocked) return value;
  hasBlocked = false;
  // The first turn may begin after the loop has polled its sockets.
  await setImmediate();
  return setImmediate(value);
}

export function send(kind: keyof typeof KINDS, body: Uint8Array = new Uint8Array()): void {
  const head = Buffer.of(KINDS[kind], 0, 0, 0, 0);
  head.writeInt32BE(body.length, 1);
  for (const bytes of [head, body]) {
    for (let at = 0; at < bytes.length;) at += writeSync(ANSWERS, bytes, at);
  }
}

/** The task's input, as Arrow streams of one batch each. */
export function* inputStreams(): Generator<Buffer, void> {
  for (;;) {
    send("wantsRows");
    const stream = receive();
    if (stream.length === 0) return;
    yield stream;
  }
}

function read(length: number): Buffer {
  const bytes = Buffer.allocUnsafeSlow(length);
  for (let at = 0; at < length;) {
    const count = readSync(REQUESTS, bytes, at, length - at, null);
    // The executor has gone.
    if (count === 0) process.exit();
    at += count;
  }
  return bytes;
}
