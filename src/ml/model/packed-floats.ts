// Little-endian floats, deflated, in base 64.
import { unzlibSync, zlibSync } from "fflate/browser";
import * as z from "zod/mini";

/** Bytes for one call of `String.fromCharCode`, whose arguments lie on the stack. */
const CHUNK = 8192;
const ADLER_MODULUS = 65521;

/** Level 0 only frames the bytes, which suits floats that never repeat. */
export function packFloats(floats: Float32Array, level: 0 | 1 = 1): string {
  const { buffer, byteOffset, byteLength } = floats;
  const bytes = zlibSync(new Uint8Array(buffer, byteOffset, byteLength), { level });
  let binary = "";
  for (let start = 0; start < bytes.length; start += CHUNK) {
    binary += Reflect.apply(
      String.fromCharCode,
      null,
      bytes.subarray(start, start + CHUNK),
    ) as string;
  }
  return btoa(binary);
}

export function packedFloats(count: number): z.ZodMiniType<Float32Array> {
  return z.pipe(
    z.pipe(
      z.string(),
      z.transform((text): unknown => inflateFloats(text, count)),
    ),
    z.custom<Float32Array>(Boolean, { error: `they must be ${count} packed numbers` }),
  );
}

function inflateFloats(text: string, count: number): Float32Array | undefined {
  try {
    const binary = atob(text);
    const packed = new Uint8Array(binary.length);
    for (let at = 0; at < packed.length; at++) packed[at] = binary.charCodeAt(at);
    // The spare byte shows a stream that holds too much.
    const bytes = unzlibSync(packed, { out: new Uint8Array(4 * count + 1) });
    const checksum = new DataView(packed.buffer).getUint32(packed.length - 4);
    if (bytes.length !== 4 * count || adler32(bytes) !== checksum) return undefined;
    return new Float32Array(bytes.buffer, 0, count);
  } catch {
    return undefined;
  }
}

/** The sum that ends a zlib stream, which fflate does not check. */
function adler32(bytes: Uint8Array): number {
  let low = 1;
  let high = 0;
  for (let at = 0; at < bytes.length; at++) {
    low = (low + bytes[at]) % ADLER_MODULUS;
    high = (high + low) % ADLER_MODULUS;
  }
  return high * 2 ** 16 + low;
}
