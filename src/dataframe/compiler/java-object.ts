/** Markers of Java's object serialisation stream. */
const JAVA = {
  header: [0xac, 0xed, 0, 5],
  object: 0x73,
  array: 0x75,
  string: 0x74,
  classDescription: 0x72,
  serialisable: 2,
  /** No annotations, and no superclass. */
  endOfClass: [0x78, 0x70],
  byteArrayVersion: 0xacf317f8060854e0n,
};

/** The serial form of an object of the kernel, whose only field is the byte array `request`. */
export function javaObject(className: string, request: Uint8Array): Uint8Array {
  const head = [
    ...JAVA.header,
    JAVA.object,
    ...describeClass(className, 1n, [
      [...Buffer.from("["), ...text("request"), JAVA.string, ...text("[B")],
    ]),
    JAVA.array,
    ...describeClass("[B", JAVA.byteArrayVersion, []),
    ...bigEndian(request.length, 4),
  ];
  return Buffer.concat([Uint8Array.from(head), request]);
}

function describeClass(name: string, version: bigint, fields: readonly number[][]): number[] {
  const head = [JAVA.classDescription, ...text(name), ...bigEndian(version, 8), JAVA.serialisable];
  return [...head, ...bigEndian(fields.length, 2), ...fields.flat(), ...JAVA.endOfClass];
}

function text(ascii: string): number[] {
  return [...bigEndian(ascii.length, 2), ...Buffer.from(ascii)];
}

function bigEndian(value: number | bigint, bytes: number): Buffer {
  return Buffer.from(value.toString(16).padStart(2 * bytes, "0"), "hex");
}
