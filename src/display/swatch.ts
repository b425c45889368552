import { clusterColour } from "./colours.js";
import { markup, type Markup } from "./markup.js";

/** A dot in a cluster's colour. It needs no style sheet. */
export function swatch(cluster: number): Markup {
  return markup`<span aria-hidden="true" style="color:${clusterColour(cluster)}">● </span>`;
}
