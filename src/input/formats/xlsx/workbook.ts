import { posix } from "node:path";
import { unescape } from "node:querystring";
import { InputError } from "../../../common/input-error.js";
import type { SourceFile } from "../../files/source-file.js";
import { readNumberStyles, type NumberStyle } from "./number-styles.js";
import { contentOf, readElements } from "./parts.js";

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
  readonly styles: readonly NumberStyle[];
  /** Days count from 1904, as in old Mac versions of Excel, and not from 1900. */
  readonly from1904: boolean;
  /** Its writer asks for the formulas to be worked out on opening, and may not have done so itself. */
  readonly isUncalculated: boolean;
}

export async function readWorkbook(file: SourceFile, percentAsFraction = false): Promise<Workbook> {
  const main = (await linksOf(file, "")).find(({ type }) => type === "officeDocument");
  const mainPart = main?.part ?? "xl/workbook.xml";
  const links = await linksOf(file, mainPart);
  const linked = (type: string): string =>
    links.find((link) => link.type === type)?.part ?? `xl/${type}.xml`;

  const elements = await readElements(
    file,
    mainPart,
    ["sheet", "workbookPr", "calcPr"],
    (all) => all,
  );
  const isSet = (name: string): boolean =>
    elements.some(({ attributes }) => /^(1|true)$/.test(attributes[name] ?? ""));
  const sheets = elements.flatMap(({ tag, attributes }) => {
    const { name = "", state = "visible" } = attributes;
    const id = Object.entries(attributes).find(([key]) => key.endsWith(":id"))?.[1];
    const part = links.find((link) => link.id === id)?.part ?? "";
    return tag === "sheet" ? { name, part, hidden: state !== "visible" } : [];
  });
  if (sheets.length === 0) throw new InputError(`${file.label} has no sheets. Export it as CSV`);
  const styles = await readNumberStyles(file, linked("styles"));
  return {
    file,
    sheets,
    texts: await readElements(file, linked("sharedStrings"), ["si"], contentOf),
    styles: styles.map((style) => (style === "percent" && percentAsFraction ? "plain" : style)),
    from1904: isSet("date1904"),
    isUncalculated: isSet("fullCalcOnLoad"),
  };
}

/** The links from a part, or with "" from the archive itself. Only they say where a part lies. */
function linksOf(
  file: SourceFile,
  part: string,
): Promise<Record<"id" | "type" | "part", string>[]> {
  const { dir, base } = posix.parse(part);
  const list = posix.join(dir, "_rels", `${base}.rels`);
  return readElements(file, list, ["Relationship"], ({ attributes }) => {
    const { Id: id = "", Type = "", Target = "" } = attributes;
    const target = posix.resolve("/", dir, Target.replaceAll("\\", "/"));
    // The versions of the standard share only the last word of a type's address.
    return { id, type: posix.basename(Type), part: unescape(target.slice(1)) };
  });
}
