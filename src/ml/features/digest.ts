import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, utf8ToBytes } from "@noble/hashes/utils.js";

export const DIGEST = { prefix: "rare:", digits: 12 };

const DIGEST_PATTERN = new RegExp(`^${DIGEST.prefix}[0-9a-f]{${DIGEST.digits}}$`);

/** Stands in a model for text that only a few rows share. New rows with that text still match it. */
export function digestOf(text: string): string {
  return DIGEST.prefix + bytesToHex(sha256(utf8ToBytes(text))).slice(0, DIGEST.digits);
}

export function isDigest(value: unknown): boolean {
  return typeof value === "string" && DIGEST_PATTERN.test(value);
}
