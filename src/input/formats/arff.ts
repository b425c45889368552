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
const ESCAPES: Partial<Record<string, string>> = { n: "\n", r: "\r", t: "\t" };

interface Attribute extends DeclaredColumn {
  readonly name: string;
  /** What a sparse row means by leaving it out: 0 for a number, or the first of its categories. */
  readonly omitted: RawCell;
}

export async function openArff(file: SourceFile, context: ReadContext): Promise<Table> {
  const { label } = file;
  const { attributes, dataLine } = await readHeader(numberedLines(file, context, "%"), label);
  const width = attributes.length;
  const cellOf = (written: string, position: number): RawCell => {
    if (written === "?" || written === "") return null;
    const text = unquote(written);
    const isNumber = attributes[position].omitted === 0 && !Number.isNaN(Number(text || NaN));
    return isNumber ? Number(text) : text;
  };
  const cellsOf = ({ text, line }: Line): RawCell[] => {
    const tokens = tokensOf(text);
    if (tokens.length > 3 && tokens.at(-3) === "{" && tokens.at(-1) === "}") {
      tokens.length -= tokens.at(-4) === "," ? 4 : 3;
      context.warnings.add(`${label} gives weights to its rows, which were not read`);
    }
    const misfit = (): InputError =>
      new InputError(`Line ${line} of ${label} does not fit the ${counted(width, "attribute")}`);
    if (tokens[0] !== "{" || tokens.at(-1) !== "}") {
      const values = splitAtCommas(tokens);
      if (values.length === width + 1 && values[width] === "") values.pop();
      if (values.length !== width || tokens[0] === "{") throw misfit();
      return values.map(cellOf);
    }
    // A sparse row, as in `{0 1.5, 3 red}`.
    const cells = attributes.map(({ omitted }) => omitted);
    const words = tokens.slice(1, -1).filter((token) => token !== ",");
    for (let at = 0; at < words.length; at += 2) {
      if (!(words[at] in cells && /^\d+$/.test(words[at])) || at + 1 === words.length)
        throw misfit();
      cells[Number(words[at])] = cellOf(words[at + 1], Number(words[at]));
    }
    return cells;
  };
  return {
    names: attributes.map(({ name }) => name),
    hasHeader: true,
    declared: new Map(attributes.map((attribute) => [attribute.name, attribute])),
    read: () => rowPerLine(numberedLines(file, context, "%", dataLine), cellsOf, width, label),
  };
}

async function readHeader(
  batches: AsyncIterable<Line[]>,
  label: string,
): Promise<{ attributes: Attribute[]; dataLine: number }> {
  const declarations: string[][] = [];
  let isInList = false;
  for await (const lines of batches) {
    for (const { text, line } of lines) {
      if (declarations.length > 0 && /^@data\b/i.test(text)) {
        return { attributes: declarations.map((each) => attributeOf(each, label)), dataLine: line };
      }
      const tokens = tokensOf(text);
      // A long list of categories may go on over several lines.
      if (isInList) for (const token of tokens) declarations.at(-1)?.push(token);
      else if (/^@attribute\s/i.test(text)) checkColumnCount(declarations.push(tokens), label);
      else if (text.startsWith("@")) continue;
      else
        throw new InputError(`Line ${line} of ${label} comes before @data, but is no @attribute`);
      isInList = !tokens.includes("}") && (isInList || tokens.includes("{"));
    }
  }
  throw new InputError(`${label} is not ARFF: it needs @attribute lines, and then @data`);
}

function attributeOf([, written = "", type = "", ...rest]: string[], label: string): Attribute {
  const name = unquote(written);
  if (type === "{") {
    const categories = splitAtCommas(rest.slice(0, rest.indexOf("}"))).map(unquote);
    // Words are judged as in any table, but only the declaration tells that numbers are codes.
    const areCodes = categories.some((category) => !Number.isNaN(Number(category)));
    return { name, omitted: categories[0], forcing: areCodes ? "categorical" : undefined };
  }
  if (/^(numeric|real|integer)\b/i.test(type)) return { name, omitted: 0 };
  if (/^string$/i.test(type)) return { name, omitted: null };
  if (/^date$/i.test(type)) return { name, omitted: null, leftOut: "it holds dates or times" };
  throw new InputError(
    `${label} gives ${quote(name)} the type ${quote(type)}. ` +
      `Only numeric, nominal, string and date attributes make a table`,
  );
}

function tokensOf(text: string): string[] {
  return (text.match(TOKEN) ?? []).filter((token) => !token.startsWith("%"));
}

/** Between commas, bare words make one value. Without commas, each is a value. */
function splitAtCommas(tokens: string[]): string[] {
  if (!tokens.includes(",")) return tokens;
  const values: string[][] = [[]];
  for (const token of tokens) {
    if (token === ",") values.push([]);
    else values.at(-1)?.push(token);
  }
  return values.map((words) => words.join(" "));
}

function unquote(token: string): string {
  if (!/^(['"]).*\1$/s.test(token)) return token;
  return token.slice(1, -1).replace(/\\(.)/g, (_, letter: string) => ESCAPES[letter] ?? letter);
}
