// Writes the sample files. They are made up, and the same on every run.
// Usage: npx tsx examples/data/generate.ts [FOLDER]
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";

type Row = Record<string, string | number>;

const generator = xoroshiro128plus(2015);
generator.jump();
const uniform = (): number => uniformFloat64(generator);
const pick = <Item>(items: readonly Item[]): Item => items[Math.floor(uniform() * items.length)];

/** By the Box-Muller transform. */
function normal(mean: number, deviation: number): number {
  const radius = Math.sqrt(-2 * Math.log(1 - uniform()));
  return mean + deviation * radius * Math.cos(2 * Math.PI * uniform());
}

/** Each segment's mean in each column. */
const SEGMENTS = [
  { segment: "regular", visits: 46, basket: 32, discount: 10, tenure: 62 },
  { segment: "big spender", visits: 16, basket: 140, discount: 8, tenure: 48 },
  { segment: "bargain hunter", visits: 30, basket: 45, discount: 55, tenure: 30 },
  { segment: "newcomer", visits: 9, basket: 38, discount: 16, tenure: 10 },
];

function customer(number: number): Row {
  const { segment, visits, basket, discount, tenure } = pick(SEGMENTS);
  return {
    customer_id: `C${String(number).padStart(4, "0")}`,
    visits: Math.max(1, Math.round(normal(visits, 4))),
    basket: Math.max(2, normal(basket, 11)).toFixed(2),
    discount_percent: Math.max(0, normal(discount, 5)).toFixed(1),
    tenure_months: Math.max(0, Math.round(normal(tenure, 6))),
    segment,
  };
}

const PROFILES = [
  { profile: "student", age: 23, hours: 62, plan: "basic", device: "phone", payment: "voucher" },
  { profile: "family", age: 42, hours: 95, plan: "shared", device: "television", payment: "card" },
  { profile: "retired", age: 69, hours: 34, plan: "standard", device: "tablet", payment: "bank" },
];

function subscriber(number: number): Row {
  const own = pick(PROFILES);
  const mostlyOwn = (): typeof own => (uniform() < 0.75 ? own : pick(PROFILES));
  return {
    subscriber_id: `S${String(number).padStart(4, "0")}`,
    age: Math.max(18, Math.round(normal(own.age, 6))),
    hours_a_month: Math.max(0, normal(own.hours, 12)).toFixed(1),
    plan: mostlyOwn().plan,
    device: mostlyOwn().device,
    payment: mostlyOwn().payment,
    profile: own.profile,
  };
}

function pointOnRing(): Row {
  const ring = pick(["inner", "outer"]);
  const radius = normal(ring === "inner" ? 1 : 3, 0.12);
  const angle = 2 * Math.PI * uniform();
  return {
    x: (radius * Math.cos(angle)).toFixed(3),
    y: (radius * Math.sin(angle)).toFixed(3),
    ring,
  };
}

/** A customer as a spreadsheet in a German office would export one, with gaps. */
function member(number: number): Row {
  const { visits, basket, discount } = pick(SEGMENTS);
  const withComma = (value: number, digits: number): string =>
    value.toFixed(digits).replace(".", ",");
  const joined = new Date(Date.UTC(2018, 0, 1 + Math.floor(2500 * uniform())));
  return {
    Member: `M${String(number).padStart(4, "0")}`,
    Joined: joined.toISOString().slice(0, 10).split("-").reverse().join("."),
    Store: pick(["Köln", "Bonn"]),
    Visits: number % 97 === 3 ? "n/a" : Math.max(1, Math.round(normal(visits, 3))),
    Basket: `${withComma(Math.max(2, normal(basket, 8)), 2)} €`,
    Discount: `${withComma(Math.max(0, normal(discount, 3)), 1)}%`,
  };
}

function write(
  name: string,
  count: number,
  makeRow: (number: number) => Row,
  { title = "", delimiter = "," } = {},
): void {
  const rows = Array.from({ length: count }, (_, index) => makeRow(index + 1));
  const lines = [Object.keys(rows[0]), ...rows.map((row) => Object.values(row))];
  const folder = process.argv[2] ?? fileURLToPath(new URL(".", import.meta.url));
  const text = lines.map((cells) => `${cells.join(delimiter)}\n`).join("");
  writeFileSync(join(folder, name), title + text);
}

write("customers.csv", 600, customer);
write("new-customers.csv", 12, (number) => customer(600 + number));
write("subscribers.csv", 600, subscriber);
write("rings.csv", 800, pointOnRing);
write("members.csv", 500, member, { title: "Loyalty card export\n\n", delimiter: ";" });
write("new-members.csv", 4, (number) => member(600 + number), { delimiter: ";" });
