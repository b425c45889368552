import { builtin, type Definition } from "./define/builtin.js";
import type { Integral, Orderable, TextOrBinary, TextValue } from "./define/inputs.js";
import type { MaybeNull, NeverNull, NullIfNull } from "./define/results.js";

type Digest = NullIfNull<[col: TextOrBinary], "string">;

/** The 32-bit Murmur3 hash of the values together. */
export const hash: NeverNull<Orderable[], "int"> = builtin("hash");
/** The 64-bit xxHash of the values together. */
export const xxhash64: NeverNull<Orderable[], "long"> = builtin("xxhash64");
export const crc32: NullIfNull<[col: TextOrBinary], "long"> = builtin("crc32");
export const md5: Digest = builtin("md5");
export const sha1: Digest = builtin("sha1");
export const sha: Digest = builtin("sha");
/** `bits` is 224, 256, 384 or 512. */
export const sha2: MaybeNull<[col: TextOrBinary, bits: Integral], "string"> = builtin("sha2");

// As in PySpark, a string given as a key names a column. Pass the key as bytes or with `lit`.

/** The algorithm is "SHA-256" by default. */
export const hmac: MaybeNull<
  [key: TextOrBinary, message: TextOrBinary, algorithm?: TextValue],
  "binary"
> = builtin("hmac", { literals: [2], since: "4.3" });

type Cipher = [col: TextOrBinary, key: TextOrBinary, mode?: TextValue, padding?: TextValue];

const AES: Definition = { literals: [2, 3], defaults: { 2: "GCM", 3: "DEFAULT", 4: "" } };

/** The key has 16, 24 or 32 bytes. The mode is "GCM" (the default), "CBC" or "ECB". */
export const aes_encrypt: MaybeNull<[...Cipher, iv?: TextOrBinary, aad?: TextOrBinary], "binary"> =
  builtin("aes_encrypt", AES);
export const aes_decrypt: MaybeNull<[...Cipher, aad?: TextOrBinary], "binary"> = builtin(
  "aes_decrypt",
  AES,
);
/** Gives null where decryption fails. */
export const try_aes_decrypt: typeof aes_decrypt = builtin("try_aes_decrypt", AES);
