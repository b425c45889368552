import { crc32, deflateRawSync } from "node:zlib";

/** A zip file of deflated parts. */
export function zip(parts: Record<string, string | Uint8Array>): Buffer {
  const files: Buffer[] = [];
  const directory: Buffer[] = [];
  const numbers = (bytes: number, ...values: number[]) =>
    Buffer.concat(values.map((value) => Buffer.from(Uint32Array.of(value).buffer, 0, bytes)));
  let offset = 0;
  for (const [name, text] of Object.entries(parts)) {
    const [path, content] = [Buffer.from(name), Buffer.from(text)];
    const packed = deflateRawSync(content);
    const sizes = numbers(4, crc32(content), packed.length, content.length);
    const header = [numbers(2, 20, 0, 8, 0, 0), sizes, numbers(2, path.length, 0)];
    files.push(Buffer.concat([Buffer.from("PK\x03\x04"), ...header, path, packed]));
    directory.push(
      Buffer.from("PK\x01\x02\x14\0"),
      ...header,
      Buffer.alloc(10),
      numbers(4, offset),
      path,
    );
    offset += files[files.length - 1].length;
  }
  const listing = Buffer.concat(directory);
  const end = [
    numbers(2, 0, 0, files.length, files.length),
    numbers(4, listing.length, offset),
    numbers(2, 0),
  ];
  return Buffer.concat([...files, listing, Buffer.from("PK\x05\x06"), ...end]);
}

/** A workbook from each sheet's `<row>` elements, or all its elements. Styles 1 to 3 are a date, money and percent. */
export function workbook(sheets: Record<string, string>, sharedTexts = ""): Buffer {
  const each = (element: (name: string, id: number) => string) =>
    Object.keys(sheets).map(element).join("");
  const body = (rows: string) =>
    rows.includes("<sheetData") ? rows : `<sheetData>${rows}</sheetData>`;
  return zip({
    "xl/workbook.xml": `<workbook><sheets>${each((name, id) => `<sheet name="${name}" r:id="r${id}"/>`)}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${each((_, id) => `<Relationship Id="r${id}" Target="s${id}.xml"/>`)}</Relationships>`,
    "xl/sharedStrings.xml": `<sst>${sharedTexts}</sst>`,
    "xl/styles.xml":
      '<styleSheet><numFmts><numFmt numFmtId="164" formatCode="[Red]0.00 &quot;USD&quot;"/></numFmts>' +
      '<cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="9"/></cellXfs></styleSheet>',
    ...Object.fromEntries(
      Object.values(sheets).map((rows, id) => [
        `xl/s${id}.xml`,
        `<worksheet>${body(rows)}</worksheet>`,
      ]),
    ),
  });
}

/** A row of numbers and inline text that starts in column B. */
export function row(number: number, ...cells: (string | number | null)[]): string {
  const elements = cells.map((cell, at) => {
    const reference = `r="${"BCDEFG"[at]}${number}"`;
    if (cell === null) return "";
    return typeof cell === "number"
      ? `<c ${reference}><v>${cell}</v></c>`
      : `<c ${reference} t="inlineStr"><is><t>${cell}</t></is></c>`;
  });
  return `<row r="${number}">${elements.join("")}</row>`;
}
