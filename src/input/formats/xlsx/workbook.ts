import { posix } from "node:path";
import type { Archive, XmlVisitor } from "./archive.js";

export const WORKBOOK_PART = "xl/workbook.xml";

export interface Sheet {
  readonly name: string;
  readonly part: string;
  readonly hidden: boolean;
}

/** What is needed to read the cells of any sheet. */
export interface Workbook {
  readonly sheets: readonly Sheet[];
  readonly texts: readonly string[];
  /** By style number. A date is a number of days with a date's format. */
  readonly isDateStyle: readonly boolean[];
  /** The time that day 0 stands for. */
  readonly epochMs: number;
}

export async function readWorkbook(archive: Archive): Promise<Workbook> {
  const parts = new Map<string | undefined, string>();
  await archive.read("xl/_rels/workbook.xml.rels", {
    open(tag, { Id, Type = "", Target = "" }) {
      if (tag !== "Relationship") return;
      const part = posix.resolve("/xl", Target).slice(1);
      parts.set(Id, part).set(posix.basename(Type), part);
    },
  });

  const sheets: Sheet[] = [];
  let epochMs = Date.UTC(1899, 11, 30);
  await archive.read(WORKBOOK_PART, {
    open(tag, attributes) {
      const { name = "", state = "visible", date1904 } = attributes;
      if (date1904 === "1" || date1904 === "true") epochMs = Date.UTC(1904, 0, 1);
      if (tag !== "sheet") return;
      const id = Object.entries(attributes).find(([key]) => key.endsWith(":id"))?.[1];
      sheets.push({ name, part: parts.get(id) ?? "", hidden: state !== "visible" });
    },
  });

  const texts: string[] = [];
  const reader = new TextReader();
  await archive.read(parts.get("sharedStrings") ?? "xl/sharedStrings.xml", {
    open: (tag) => reader.open(tag),
    text: (text) => reader.text(text),
    close(tag) {
      reader.close(tag);
      if (tag === "si") texts.push(reader.take());
    },
  });
  const isDateStyle = await readDateStyles(archive, parts.get("styles") ?? "xl/styles.xml");
  return { sheets, texts, isDateStyle, epochMs };
}

/** Gathers the content of a cell or a shared text, without formulas and pronunciation guides. */
export class TextReader implements XmlVisitor {
  #text = "";
  #inContent = false;
  #inGuide = false;

  open(tag: string): void {
    if (tag === "rPh") this.#inGuide = true;
    this.#inContent = (tag === "t" || tag === "v") && !this.#inGuide;
  }

  text(text: string): void {
    if (this.#inContent) this.#text += text;
  }

  close(tag: string): void {
    if (tag === "rPh") this.#inGuide = false;
    this.#inContent = false;
  }

  take(): string {
    const text = this.#text;
    this.#text = "";
    if (!text.includes("_x")) return text;
    return text.replace(/_x([\dA-F]{4})_/gi, (_, code: string) =>
      String.fromCharCode(parseInt(code, 16)),
    );
  }
}

async function readDateStyles(archive: Archive, part: string): Promise<boolean[]> {
  const codes = new Map<number, string>();
  const styles: boolean[] = [];
  let inCellStyles = false;
  await archive.read(part, {
    open(tag, { numFmtId, formatCode = "" }) {
      const id = Number(numFmtId);
      if (tag === "numFmt") codes.set(id, formatCode);
      if (tag === "cellXfs") inCellStyles = true;
      if (tag === "xf" && inCellStyles) styles.push(isDateFormat(id, codes.get(id)));
    },
    close(tag) {
      if (tag === "cellXfs") inCellStyles = false;
    },
  });
  return styles;
}

/** Built-in formats for dates and times, the East Asian ones too (ECMA-376, 18.8.30). */
const DATE_FORMAT_IDS = [
  [14, 22],
  [27, 36],
  [45, 47],
  [50, 58],
];

function isDateFormat(id: number, code: string | undefined): boolean {
  if (code === undefined) return DATE_FORMAT_IDS.some(([first, last]) => id >= first && id <= last);
  return /[dmyhs]/i.test(code.replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, ""));
}
