import { zip } from "./workbook.js";

/** A workbook whose column `share` stores these fractions, and shows them as percentages. */
export function percentWorkbook(fractions: readonly number[]): Buffer {
  const rows = fractions.map((fraction) => `<row><c s="1"><v>${fraction}</v></c></row>`).join("");
  return zip({
    "xl/workbook.xml": '<workbook><sheets><sheet name="Data" r:id="r0"/></sheets></workbook>',
    "xl/_rels/workbook.xml.rels":
      '<Relationships><Relationship Id="r0" Target="s0.xml"/></Relationships>',
    "xl/styles.xml":
      '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="9"/></cellXfs></styleSheet>',
    "xl/s0.xml": `<worksheet><sheetData><row><c t="str"><v>share</v></c></row>${rows}</sheetData></worksheet>`,
  });
}
