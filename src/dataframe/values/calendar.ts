/*
 * Spark's dates and times as ISO text, in the proleptic Gregorian calendar. Nothing here looks at
 * the client's time zone.
 */
import { ValueError } from "./value-error.js";

const MS_PER_DAY = 86_400_000;
export const MICROS_PER_DAY = 86_400_000_000n;

// The calendar repeats every 400 years, which brings any of Spark's dates within a Date's range.
const YEARS_PER_CYCLE = 400;
const DAYS_PER_CYCLE = 146_097;

const DATE = /^(\d{4}|[+-]\d{4,7})-(\d\d)-(\d\d)$/;
const TIME = /^([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d)(?:\.(\d{1,6})0*)?)?$/;

export function formatDate(epochDays: number): string {
  const cycles = Math.floor(epochDays / DAYS_PER_CYCLE);
  const date = new Date((epochDays - cycles * DAYS_PER_CYCLE) * MS_PER_DAY);
  const year = date.getUTCFullYear() + cycles * YEARS_PER_CYCLE;
  const yearText =
    year >= 0 && year <= 9999 ? pad(year, 4) : (year < 0 ? "-" : "+") + pad(Math.abs(year), 6);
  return `${yearText}-${pad(date.getUTCMonth() + 1, 2)}-${pad(date.getUTCDate(), 2)}`;
}

export function formatTime(microsOfDay: number): string {
  const seconds = Math.floor(microsOfDay / 1e6);
  const minutes = Math.floor(seconds / 60);
  const clock = `${pad(Math.floor(minutes / 60), 2)}:${pad(minutes % 60, 2)}:${pad(seconds % 60, 2)}`;
  return `${clock}.${pad(microsOfDay % 1e6, 6)}`;
}

export function formatDateTime(epochMicros: bigint): string {
  const microsOfDay = floorMod(epochMicros, MICROS_PER_DAY);
  const days = (epochMicros - microsOfDay) / MICROS_PER_DAY;
  return `${formatDate(Number(days))}T${formatTime(Number(microsOfDay))}`;
}

/** Days since 1970 of a date such as "2024-02-29". */
export function toEpochDays(value: unknown): number {
  const days = typeof value === "string" ? parseDate(value) : undefined;
  if (days === undefined) throw new ValueError('a date such as "2024-02-29"', value);
  return days;
}

/** Nanoseconds since midnight of a time such as "13:45:00.000001". */
export function toTimeNanos(value: unknown): bigint {
  const micros = typeof value === "string" ? parseTime(value) : undefined;
  if (micros === undefined) throw new ValueError('a time such as "13:45:00.000001"', value);
  return micros * 1000n;
}

/** Microseconds since 1970 of a date and time with no zone, such as "2024-02-29T13:45:00". */
export function toLocalMicros(value: unknown): bigint {
  const micros = typeof value === "string" ? parseDateTime(value) : undefined;
  if (micros !== undefined) return micros;
  throw new ValueError('a date and time with no zone, such as "2024-02-29T13:45:00.000001"', value);
}

export function parseDateTime(text: string): bigint | undefined {
  const [dateText, timeText = "00:00", ...extra] = text.split(/[T ]/);
  const days = parseDate(dateText);
  const time = parseTime(timeText);
  if (days === undefined || time === undefined || extra.length > 0) return undefined;
  const micros = BigInt(days) * MICROS_PER_DAY + time;
  return BigInt.asIntN(64, micros) === micros ? micros : undefined;
}

function parseDate(text: string): number | undefined {
  const match = DATE.exec(text);
  if (!match) return undefined;
  const [year, month, day] = [Number(match[1]), Number(match[2]) - 1, Number(match[3])];
  const cycles = Math.floor((year - 2000) / YEARS_PER_CYCLE);
  const date = new Date(Date.UTC(year - cycles * YEARS_PER_CYCLE, month, day));
  const days = date.getTime() / MS_PER_DAY + cycles * DAYS_PER_CYCLE;
  // A day that does not exist rolls over into another month.
  return date.getUTCMonth() === month && (days | 0) === days ? days : undefined;
}

function parseTime(text: string): bigint | undefined {
  const match = TIME.exec(text);
  if (!match) return undefined;
  const [, hours, minutes, seconds = "0", fraction = ""] = match;
  const wholeSeconds = (Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds);
  return BigInt(wholeSeconds * 1e6 + Number(fraction.padEnd(6, "0")));
}

/** The remainder that is never negative. */
export function floorMod(value: bigint, divisor: bigint): bigint {
  const remainder = value % divisor;
  return remainder < 0n ? remainder + divisor : remainder;
}

function pad(value: number, digits: number): string {
  return String(value).padStart(digits, "0");
}
