// A workbook is a zip archive of XML parts. They are streamed, and never unpacked to disk.
import { SaxesParser } from "saxes";
import { InputError } from "../../../common/input-error.js";
import { byteSize } from "../../../common/wording.js";
import { decodeText } from "../../decode/decode.js";
import type { SourceFile } from "../../files/source-file.js";
import { checkUnpackedSize, LIMITS } from "../../limits.js";
import { withZip } from "../../unpack/zip.js";

export interface Element {
  /** Without its namespace prefix. */
  readonly tag: string;
  readonly attributes: Partial<Record<string, string>>;
  readonly children: Element[];
  text: string;
}

/** A part's XML in chunks. A part that is not there has none. */
export function partText(file: SourceFile, part: string, limit: number): AsyncGenerator<string> {
  return withZip(file, (members) => {
    const member = members.find(({ name }) => name.toLowerCase() === part.toLowerCase());
    if (member && member.size > limit) {
      throw new InputError(
        `${file.label} has a part over the limit of ${byteSize(limit)}. Save it as CSV`,
      );
    }
    checkUnpackedSize(member?.size ?? 0, file.size, file.label);
    return decodeText(member?.read() ?? [], file.label, { options: {}, warnings: new Set() });
  });
}

/** The elements with one of these tags, each with all that is inside it. */
export async function* streamElements(
  file: SourceFile,
  part: string,
  tags: readonly string[],
  limit: number,
): AsyncGenerator<Element[]> {
  const [open, found]: Element[][] = [[], []];
  const parser = new SaxesParser();
  let heldCharacters = 0;
  const addText = (text: string): void => {
    if (open.length > 0) open[open.length - 1].text += text;
  };
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.on("opentag", ({ name, attributes }) => {
    const element = { tag: name.slice(name.indexOf(":") + 1), attributes, children: [], text: "" };
    if (open.length === 0) heldCharacters = 0;
    open.at(-1)?.children.push(element);
    if (open.length > 0 || tags.includes(element.tag)) open.push(element);
  });
  parser.on("closetag", () => {
    const element = open.pop();
    if (element && open.length === 0) found.push(element);
  });
  parser.on("error", (cause) => {
    // Some programs write control characters as they are, which XML forbids.
    if (cause.message.includes("disallowed character")) return;
    throw new Error(`its part ${part} is damaged at ${cause.message}`, { cause });
  });
  let isThere = false;
  for await (const text of partText(file, part, limit)) {
    if ((heldCharacters += text.length) > LIMITS.lineCharacters) {
      throw new InputError(
        `${file.label} has a row over the limit of ${byteSize(LIMITS.lineCharacters)}`,
      );
    }
    isThere = true;
    parser.write(text);
    yield found.splice(0);
  }
  if (isThere) parser.close();
}

/** What `read` makes of each such element, in a part that is small enough to hold. */
export async function readElements<Item>(
  file: SourceFile,
  part: string,
  tags: readonly string[],
  read: (element: Element) => Item,
): Promise<Item[]> {
  const items: Item[] = [];
  for await (const elements of streamElements(file, part, tags, LIMITS.workbookPartBytes)) {
    for (const element of elements) items.push(read(element));
  }
  return items;
}

/** The content of a cell or a shared text, without formulas and pronunciation guides. */
export function contentOf({ tag, text, children }: Element): string {
  if (tag !== "t" && tag !== "v") return tag === "rPh" ? "" : children.map(contentOf).join("");
  return text.replace(/_x([\dA-F]{4})_/gi, (_, code: string) =>
    String.fromCharCode(parseInt(code, 16)),
  );
}
