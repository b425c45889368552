import fc from "fast-check";

const decimal = fc
  .tuple(fc.integer({ min: -2e6, max: 2e6 }), fc.integer({ min: 1, max: 4 }))
  .map(([number, places]) => (number / 1000).toFixed(places));

const COLUMNS: fc.Arbitrary<string>[] = [
  decimal,
  decimal.map((text) => text.replace(".", ",")),
  fc.integer({ min: -3, max: 40 }).map(String),
  fc.integer({ min: 1000, max: 9999 }).map((number) => (number / 1000).toFixed(3)),
  fc.double({ noNaN: true, min: -1e30, max: 1e30 }).map(String),
  fc.constantFrom("north", "south", "Köln", "a b", "東京"),
  fc.constantFrom("true", "FALSE"),
];

const ODD_CELL = fc.constantFrom(
  ...[
    "",
    " ",
    "NA",
    "-",
    "x",
    "v1",
    "7",
    "7.0",
    "-1.50",
    " 3",
    "4 ",
    "5.",
    ".5",
    "+2",
    "-0",
    "007",
  ],
  ...[
    "1e999",
    "-1e5",
    "2E-3",
    "1e",
    "-5.e3",
    "1.234e2",
    "1,234",
    "0,123",
    "1,5e3",
    "$1,200.50",
    "１２",
  ],
  ...["=1+1", "-2+3", "@a", " =A1", "\u00a0=A1", "＝A1", "-A1", "(3)", "-€5", "a;b", "a\tb", "a|b"],
  ...['5" pipe', 'say "hi"', "two\nlines", "back\\", "2024-01-02", "12345678901234567890"],
);

const ODD_LINE = fc.constantFrom("", " ", "header", "blanks", "short", "long", "padded", "bare");

/** Delimited text in many dialects, whose columns are named v0, v1 and so on. Most lines are ordinary. */
export const messyText = fc
  .array(fc.constantFrom(...COLUMNS), { minLength: 2, maxLength: 5 })
  .chain((columns) =>
    fc.record({
      rows: fc.array(
        fc.tuple(
          fc.tuple(
            ...columns.map((arbitrary) =>
              fc.oneof({ arbitrary, weight: 14 }, { arbitrary: ODD_CELL, weight: 1 }),
            ),
          ),
          fc.oneof(
            { arbitrary: fc.constant("plain"), weight: 20 },
            { arbitrary: ODD_LINE, weight: 1 },
          ),
        ),
        { minLength: 50, maxLength: 90, size: "max" },
      ),
      delimiter: fc.constantFrom(",", ",", ";", "\t", "|", " "),
      lineEnd: fc.constantFrom("\n", "\r\n", "\r"),
      quoting: fc.constantFrom("needed", "needed", "all", "words"),
      above: fc.constantFrom("", "", "", "A title"),
      below: fc.constantFrom([], [""], ["", "Source: us"]),
      margin: fc.constantFrom([], [], [], [""]),
    }),
  )
  .map(({ rows, delimiter, lineEnd, quoting, above, below, margin }) => {
    const quoted = (cell: string) =>
      quoting === "all" ||
      (quoting === "words" && /^\p{L}/u.test(cell)) ||
      cell.includes(delimiter) ||
      /["\n]/.test(cell)
        ? `"${cell.replaceAll('"', '""')}"`
        : cell;
    const line = (cells: string[]) => [...margin, ...cells.map(quoted), ...margin].join(delimiter);
    const header = line(rows[0][0].map((_, at) => `v${at}`));
    const body = rows.map(([cells, form]) => {
      const forms: Record<string, string> = {
        plain: line(cells),
        header,
        blanks: line(cells.map(() => "")),
        short: line(cells.slice(1)),
        long: line([...cells, "1"]),
        padded: cells.map(quoted).join(`${delimiter} `),
        bare: cells.join(delimiter).replaceAll("\n", " "),
      };
      return forms[form] ?? form;
    });
    return [...(above ? [above] : []), header, ...body, ...below].join(lineEnd);
  });
