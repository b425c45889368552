// Weka's format: `@attribute` lines that declare the columns, then `@data` and one row on each line.
import { InputError } from "../../common/input-error.js";
import { counted, quote } from "../../common/wording.js";
import type { SourceFile } from "../files/source-file.js";
import { checkColumnCount } from "../limits.js";
import type { DeclaredColumn, RawCell, ReadContext, Table } from "../table.js";
import { numberedLines, rowPerLine, type Line } from "./text-lines.js";

const QUOTED = String.raw`'[^'\\]*(?:\\.[^'\\]*)*'|"[^"\\]*(?:\\.[^"\\]*)*"`;
/** Quoted text, a bare word, a comma or a brace, or a comment up to the end of the line. */
const TOKEN = new RegExp(String.raw`${QUOTED}|%.*|[,{}]|[^\s,{}]+`, "g");
/** In characters. It bounds the search for a brace that never comes. */
const LONGEST_LIST = 200_000;
const ESCAPES: Partial<Record<string, string>> = { n: "\n", r: "\r", t: "\t" };

interface Attribute {
  readonly name: string;
  readonly isNumeric: boolean;
  /** What a sparse row means by leaving it out: zero, or the first of its categories. */
  readonly omitted: RawCell;
  readonly declared?: DeclaredColumn;
}

export async function openArff(file: SourceFile, context: ReadContext): Promise<Table> {
  const { label } = file;
  const readLines = (): AsyncIterable<Line[]> => numberedLines(file, context, "%");
  const { attributes, dataLine } = await readHeader(readLines(), label);
  async function* dataLines(): AsyncGenerator<Line[]> {
    for await (const lines of readLines()) yield lines.filter(({ line }) => line > dataLine);
  }
  const cellsOf = (line: Line): RawCell[] => {
    const tokens = tokensOf(line);
    if (tokens.length > 3 && tokens.at(-3) === "{" && tokens.at(-1) === "}") {
      tokens.length -= tokens.at(-4) === "," ? 4 : 3;
      context.warnings.add(`${label} gives weights to its rows, which were not read`);
    }
    const cells = (tokens[0] === "{" ? sparseCells : denseCells)(tokens, attributes);
    if (cells) return cells;
    throw new InputError(
      `Line ${line.line} of ${label} does not fit the ${counted(attributes.length, "attribute")}: ${quote(line.text)}`,
    );
  };
  return {
    names: attributes.map(({ name }) => name),
    hasHeader: true,
    declared: new Map(attributes.map(({ name, declared = {} }) => [name, declared])),
    read: () => rowPerLine(dataLines(), cellsOf, attributes.length, label),
  };
}

async function readHeader(
  batches: AsyncIterable<Line[]>,
  label: string,
): Promise<{ attributes: Attribute[]; dataLine: number }> {
  const declarations: Line[] = [];
  for await (const lines of batches) {
    for (const { text, line } of lines) {
      const last = declarations.at(-1);
      if (last && /^@data\b/i.test(text)) {
        return {
          attributes: declarations.map((each) => parseAttribute(each, label)),
          dataLine: line,
        };
      }
      if (/^@attribute\s/i.test(text)) {
        checkColumnCount(declarations.push({ text, line }), label);
      } else if (last && isOpenList(last.text)) {
        declarations[declarations.length - 1] = { ...last, text: `${last.text}\n${text}` };
      } else if (!text.startsWith("@")) {
        throw new InputError(
          `Line ${line} of ${label} comes before @data, but is no @attribute: ${quote(text)}`,
        );
      }
    }
  }
  throw new InputError(`${label} is not ARFF: it needs @attribute lines, and then @data`);
}

/** A long list of categories may go on over several lines. */
function isOpenList(text: string): boolean {
  return text.length < LONGEST_LIST && text.lastIndexOf("{") > text.lastIndexOf("}");
}

function parseAttribute(line: Line, label: string): Attribute {
  const [, written = "", type = "", ...rest] = tokensOf(line);
  const name = unquote(written);
  if (type === "{") {
    const categories = splitAtCommas(rest.slice(0, rest.indexOf("}"))).map(unquote);
    // Words are judged as in any table, but only the declaration tells that numbers are codes.
    const areCodes = categories.some((category) => !Number.isNaN(Number(category)));
    const declared = areCodes ? ({ forcing: "categorical" } as const) : undefined;
    return { name, isNumeric: false, omitted: categories[0], declared };
  }
  if (/^(numeric|real|integer)\b/i.test(type)) return { name, isNumeric: true, omitted: 0 };
  if (/^string$/i.test(type)) return { name, isNumeric: false, omitted: null };
  if (/^date$/i.test(type)) {
    return {
      name,
      isNumeric: false,
      omitted: null,
      declared: { leftOut: "it holds dates or times" },
    };
  }
  throw new InputError(
    `Line ${line.line} of ${label} gives ${quote(name)} the type ${quote(type)}. ` +
      `Only numeric, nominal, string and date attributes make a table`,
  );
}

function tokensOf({ text }: Line): string[] {
  return (text.match(TOKEN) ?? []).filter((token) => !token.startsWith("%"));
}

/** Between commas, bare words make one value. Without commas, each is a value. */
function splitAtCommas(tokens: readonly string[]): string[] {
  if (!tokens.includes(",")) return [...tokens];
  const values = [""];
  for (const token of tokens) {
    if (token === ",") values.push("");
    else values[values.length - 1] += values.at(-1) === "" ? token : ` ${token}`;
  }
  return values;
}

function denseCells(
  tokens: readonly string[],
  attributes: readonly Attribute[],
): RawCell[] | undefined {
  const values = splitAtCommas(tokens);
  if (values.length === attributes.length + 1 && values.at(-1) === "") values.pop();
  if (values.length !== attributes.length) return undefined;
  return values.map((value, at) => cellOf(value, attributes[at]));
}

/** As in `{0 1.5, 3 red}`. */
function sparseCells(
  tokens: readonly string[],
  attributes: readonly Attribute[],
): RawCell[] | undefined {
  if (tokens.at(-1) !== "}") return undefined;
  const cells = attributes.map(({ omitted }) => omitted);
  const words = tokens.slice(1, -1).filter((token) => token !== ",");
  for (let at = 0; at < words.length; at += 2) {
    const position = /^\d+$/.test(words[at]) ? Number(words[at]) : Infinity;
    if (position >= attributes.length || at + 1 === words.length) return undefined;
    cells[position] = cellOf(words[at + 1], attributes[position]);
  }
  return cells;
}

function cellOf(value: string, { isNumeric }: Attribute): RawCell {
  if (value === "?" || value === "") return null;
  const text = unquote(value);
  return isNumeric && text !== "" && !Number.isNaN(Number(text)) ? Number(text) : text;
}

function unquote(token: string): string {
  if (!/^(['"]).*\1$/s.test(token)) return token;
  return token.slice(1, -1).replace(/\\(.)/g, (_, letter: string) => ESCAPES[letter] ?? letter);
}
