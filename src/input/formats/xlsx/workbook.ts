import { InputError } from "../../../common/input-error.js";
import { damaged } from "../../../common/packing/damaged.js";
import { type SourceFile } from "../../files/source-file.js";
import { checkUnpackedSize } from "../../limits.js";
import { readNumberStyles, type NumberStyle } from "./number-styles.js";
import { Package, type XmlVisitor } from "./package.js";

export interface Sheet {
  readonly name: string;
  readonly part: string;
  readonly hidden: boolean;
}

/** What is needed to read the cells of any sheet. */
export interface Workbook {
  readonly file: SourceFile;
  readonly sheets: readonly Sheet[];
  readonly texts: readonly string[];
  /** By style number. */
  readonly styles: readonly (NumberStyle | undefined)[];
  /** Days count from 1904, as in old Mac versions of Excel, and not from 1900. */
  readonly from1904: boolean;
  /** Its writer asks for the formulas to be worked out on opening, and may not have done so itself. */
  readonly isUncalculated: boolean;
}

export async function readWorkbook(file: SourceFile): Promise<Workbook> {
  const parts = await Package.open(file);
  try {
    checkUnpackedSize(parts.size, file.size, file.label);
    return await readParts(parts, file);
  } finally {
    parts.close();
  }
}

async function readParts(parts: Package, file: SourceFile): Promise<Workbook> {
  const main = (await parts.relationships("")).find(({ type }) => type === "officeDocument");
  const mainPart = main?.part ?? "xl/workbook.xml";
  if (mainPart.endsWith(".bin")) {
    throw new InputError(`${file.label} is a binary workbook (.xlsb). Save it as xlsx or CSV`);
  }
  const links = await parts.relationships(mainPart);
  const partsById = new Map(links.map(({ id, part }) => [id, part]));
  const linked = (type: string): string =>
    links.find((link) => link.type === type)?.part ?? `xl/${type}.xml`;

  const sheets: Sheet[] = [];
  const settings = { from1904: false, isUncalculated: false };
  const isTrue = (value: string | undefined): boolean => value === "1" || value === "true";
  await parts.read(mainPart, {
    open(tag, attributes) {
      const { name = "", state = "visible" } = attributes;
      settings.from1904 ||= isTrue(attributes.date1904);
      settings.isUncalculated ||= isTrue(attributes.fullCalcOnLoad);
      if (tag !== "sheet") return;
      const id = Object.entries(attributes).find(([key]) => key.endsWith(":id"))?.[1] ?? "";
      sheets.push({ name, part: partsById.get(id) ?? "", hidden: state !== "visible" });
      if (sheets.length > links.length) throw damaged();
    },
  });
  if (sheets.length === 0) {
    throw new InputError(
      `${file.label} is an Office document with no sheets. Export the data as CSV`,
    );
  }

  const texts: string[] = [];
  const reader = new TextReader();
  await parts.read(linked("sharedStrings"), {
    open: (tag) => reader.open(tag),
    text: (text) => reader.text(text),
    close(tag) {
      reader.close(tag);
      if (tag === "si") texts.push(reader.take());
    },
  });
  const styles = await readNumberStyles(parts, linked("styles"));
  return { file, sheets, texts, styles, ...settings };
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
