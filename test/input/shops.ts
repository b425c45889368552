import { fileURLToPath } from "node:url";

/** A file that test/fixtures/formats/make.py wrote. */
export function fixture(name: string): string {
  return fileURLToPath(new URL(`../fixtures/formats/${name}`, import.meta.url));
}

/** The table that most of those files hold. */
export const SHOPS = {
  names: ["region", "visits", "spend"],
  values: Array.from({ length: 12 }, (_, row) => [
    ["north", "south", "east"][Math.floor(row / 4)],
    20 + ((row * 7) % 13),
    100.25 + row * row * 3.5,
  ]),
};

export const SHOPS_CSV = `${[SHOPS.names, ...SHOPS.values].join("\n")}\n`;
