// Little-endian floats, deflated, in base 64.
import { deflateSync, inflateSync } from "node:zlib";
import { z } from "zod";
import { joinBytes } from "../numeric/arrays.js";

export function packFloats(floats: Float32Array): string {
  return deflateSync(floats, { level: 1 }).toString("base64");
}

export function packedFloats(count: number): z.ZodType<Float32Array> {
  return z.string().transform((text, context) => {
    const floats = inflateFloats(text, count);
    if (floats?.length === count) return floats;
    context.addIssue(`they must be ${count} packed numbers`);
    return z.NEVER;
  });
}

function inflateFloats(text: string, most: number): Float32Array | undefined {
  try {
    const bytes = inflateSync(Buffer.from(text, "base64"), { maxOutputLength: 4 * most });
    return new Float32Array(joinBytes([bytes]));
  } catch {
    return undefined;
  }
}
