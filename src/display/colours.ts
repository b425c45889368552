/** Far apart in hue and lightness, and visible on both white and black. */
const FIRST_COLOURS = [
  ...["#2f74d0", "#f08a1c", "#1fa487", "#d9485f", "#8d62d9"],
  ...["#c2ab12", "#3dbbe0", "#e879bd", "#94653c", "#6fb544"],
];
/** Steps of this angle never repeat a hue, and keep consecutive ones apart. */
const GOLDEN_ANGLE = 137.508;
const LIGHTNESSES = [38, 62, 50];

export const ACCENT = FIRST_COLOURS[0];
export const HIGHLIGHT = FIRST_COLOURS[3];

/** A cluster has the same colour in every chart and table. */
export function clusterColour(id: number): string {
  if (id < FIRST_COLOURS.length) return FIRST_COLOURS[id];
  const hue = Math.round((id * GOLDEN_ANGLE) % 360);
  return `hsl(${hue}, 58%, ${LIGHTNESSES[id % LIGHTNESSES.length]}%)`;
}
