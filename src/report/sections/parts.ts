import type { Chart } from "../../display/charts/frame.js";
import { markup, shortened, type Content, type Markup } from "../../display/markup.js";
import { swatch } from "../../display/swatch.js";
import type { ClusterSummary } from "../../ml/model/summary.js";

const NAME_LENGTH = 60;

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

export function cell(text: string): Markup {
  return markup`<td>${name(text)}</td>`;
}

/** A user's word, kept short and kept from changing the direction of the text around it. */
export function name(text: string): Markup {
  const short = shortened(text, NAME_LENGTH);
  return short === text ? markup`<bdi>${text}</bdi>` : markup`<bdi title="${text}">${short}</bdi>`;
}
