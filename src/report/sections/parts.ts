import type { Chart } from "../../display/charts/frame.js";
import { markup, shortened, type Content, type Markup } from "../../display/markup.js";
import { swatch } from "../../display/swatch.js";
import type { ClusterSummary } from "../../ml/model/summary.js";

const [LONG_NAME, NAME_LENGTH] = [30, 100];
/** A name with a longer run than this gets places to break a line. */
const LONG_RUN = /\S{20}/;
const BETWEEN_WORDS = /(?<=[_./:|])(?=\p{L})|(?<=\p{Ll})(?=\p{Lu})/u;
/** As many as fit a page beside their names. */
const TABLE_COLUMNS = 9;

/** Whether some names are too long to stand in a sentence, or beside a figure on a card. */
export function hasLongNames(columns: readonly { name: string }[]): boolean {
  return columns.some((column) => column.name.length > LONG_NAME);
}

export function section(id: string, heading: string, ...contents: Content[]): Markup {
  return markup`<section id="${id}"><h2>${heading}</h2>${contents}</section>`;
}

export function note(text: Content): Markup {
  return markup`<p class="note">${text}</p>`;
}

export function bullets(lines: readonly string[]): Markup {
  return markup`<ul class="bullets">${lines.map((line) => markup`<li>${line}</li>`)}</ul>`;
}

export function figure({ svg }: Chart, caption: Content): Markup {
  return markup`<figure>${svg}<figcaption>${caption}</figcaption></figure>`;
}

/** Shows the first items, and folds the rest away. */
export function folded<Item>(
  items: readonly Item[],
  shown: number,
  render: (items: readonly Item[]) => Markup,
): Content {
  if (items.length <= shown) return render(items);
  const rest = items.slice(shown);
  const more = markup`<details><summary>${rest.length} more</summary>${render(rest)}</details>`;
  return [render(items.slice(0, shown)), more];
}

export function definitions(entries: readonly (readonly [string, Content])[]): Markup {
  const rows = entries.map(([term, value]) => markup`<dt>${name(term)}</dt><dd>${value}</dd>`);
  return markup`<dl>${rows}</dl>`;
}

export function table(headings: readonly string[], rows: readonly Markup[]): Markup {
  return markup`<div class="scroll" tabindex="0"><table>
    <thead><tr>${headings.map((text) => markup`<th scope="col">${name(text)}</th>`)}</tr></thead>
    <tbody>${rows}</tbody>
  </table></div>`;
}

export function clusterRow(
  { id, name: given }: Pick<ClusterSummary, "id" | "name">,
  cells: readonly Markup[],
): Markup {
  const title = [id, given !== undefined && [" ", name(given)]];
  return markup`<tr><th scope="row">${swatch(id)}${title}</th>${cells}</tr>`;
}

export function clusterHeading({ id, name: given }: Pick<ClusterSummary, "id" | "name">): Content {
  return [swatch(id), id, given !== undefined && [" ", name(given)]];
}

/** A table with a line for each name, which has room for long ones. Too many columns go to further tables. */
export function sideBySide(
  names: readonly string[],
  columns: readonly { heading: Content; cells: readonly Markup[] }[],
): Content {
  const tables: Markup[] = [];
  for (let start = 0; start < columns.length; start += TABLE_COLUMNS) {
    const some = columns.slice(start, start + TABLE_COLUMNS);
    const lines = names.map(
      (text, line) =>
        markup`<tr><th scope="row">${name(text)}</th>${some.map(({ cells }) => cells[line])}</tr>`,
    );
    tables.push(markup`<div class="wide" tabindex="0"><table>
      <thead><tr><td></td>${some.map(({ heading }) => markup`<th scope="col">${heading}</th>`)}</tr></thead>
      <tbody>${lines}</tbody>
    </table></div>`);
  }
  const rest = columns.length - TABLE_COLUMNS;
  return [
    tables[0],
    rest > 0 && markup`<details><summary>${rest} more</summary>${tables.slice(1)}</details>`,
  ];
}

export function cell(text: string): Markup {
  return markup`<td>${name(text)}</td>`;
}

/** A user's word, kept short and kept from changing the direction of the text around it. */
export function name(text: string): Markup {
  const short = shortened(text, NAME_LENGTH);
  const words = LONG_RUN.test(short) ? short.split(BETWEEN_WORDS) : [short];
  const shown = words.map((word, at) => (at > 0 ? markup`<wbr>${word}` : word));
  return short === text ? markup`<bdi>${shown}</bdi>` : markup`<bdi title="${text}">${shown}</bdi>`;
}
