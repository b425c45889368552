/** A stored number that no double prints as. It counts as the nearest one, and keeps its digits. */
export class ExactNumber {
  constructor(readonly digits: string) {}

  /** Takes the digits of a decimal, such as `-12.50`. */
  static of(digits: string): number | ExactNumber {
    const value = Number(digits);
    const shortest = digits.replace(/\.0*$|(\.\d*[1-9])0+$/, "$1");
    return String(value) === shortest ? value : new ExactNumber(shortest);
  }

  toString(): string {
    return this.digits;
  }
}

export function isNumberList(cell: unknown): cell is unknown[] {
  return Array.isArray(cell) && cell.every((item) => isNumber(item ?? 0));
}

export function isNumber(cell: unknown): cell is number | bigint | ExactNumber {
  return typeof cell === "number" || typeof cell === "bigint" || cell instanceof ExactNumber;
}
