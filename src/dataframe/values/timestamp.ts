import { isDate } from "node:util/types";
import { floorMod, formatDateTime, parseDateTime } from "./calendar.js";
import { ValueError } from "./value-error.js";

const ZONED = /^(.+[T ].+?)(?:Z|([+-])([01]\d|2[0-3]):?([0-5]\d))$/;

/** A `Date` that also keeps the microseconds of a Spark timestamp. Its JSON has six digits. */
export class Timestamp extends Date {
  readonly #initialMicros: bigint;

  /**
   * Takes microseconds since 1970 as a `bigint`, ISO text with a zone, such as
   * "2024-02-29T13:45:00.000001Z", a `Date`, or milliseconds as a `number`.
   */
  constructor(value: bigint | string | Date | number) {
    const micros = typeof value === "bigint" ? value : microsOf(value);
    super(Number((micros - floorMod(micros, 1000n)) / 1000n));
    this.#initialMicros = micros;
  }

  /**
   * Microseconds since 1970-01-01T00:00:00Z.
   * @example
   * const micros = new Timestamp("2024-02-29T13:45:00.000001Z").epochMicroseconds;
   */
  get epochMicroseconds(): bigint {
    const milliseconds = this.getTime();
    // Spark's range is a little wider than a Date's, and the setters may have moved the Date.
    if (Number.isNaN(milliseconds)) return this.#initialMicros;
    return BigInt(milliseconds) * 1000n + floorMod(this.#initialMicros, 1000n);
  }

  /**
   * The instant in UTC, with its microseconds.
   * @example
   * const text = new Timestamp(1n).toISOString();
   */
  override toISOString(): string {
    return `${formatDateTime(this.epochMicroseconds)}Z`;
  }

  /**
   * What `JSON.stringify` writes: the text of `toISOString`.
   * @example
   * const json = JSON.stringify({ at: new Timestamp(1n) });
   */
  override toJSON(): string {
    return this.toISOString();
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toISOString();
  }
}

/** Microseconds since 1970 of any valid `Date`. */
export function toEpochMicros(value: unknown): bigint {
  if (value instanceof Timestamp) {
    const micros = value.epochMicroseconds;
    if (BigInt.asIntN(64, micros) === micros) return micros;
  } else if (isDate(value) && !Number.isNaN(value.getTime())) {
    return BigInt(value.getTime()) * 1000n;
  }
  throw new ValueError("a valid Date", value);
}

function microsOf(value: string | Date | number): bigint {
  if (typeof value === "string") return parseInstant(value);
  return toEpochMicros(typeof value === "number" ? new Date(value) : value);
}

function parseInstant(text: string): bigint {
  const [, localText = "", sign = "+", hours = "0", minutes = "0"] = ZONED.exec(text) ?? [];
  const local = parseDateTime(localText);
  if (local === undefined) {
    throw new ValueError('an instant such as "2024-02-29T13:45:00.000001Z"', text);
  }
  const offset = BigInt((Number(hours) * 60 + Number(minutes)) * 60e6);
  return sign === "+" ? local - offset : local + offset;
}
