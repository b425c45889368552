import * as z from "zod/mini";
import type { Profile } from "../numeric/profile.js";
import { compress, expand, type Scaling } from "../numeric/space.js";
import { categorySchema, type RowLayout } from "./feature.js";
import { NAMES, type RareText } from "./rare-text.js";

/** A number is far outside the fitted range beyond this share of the range's width. */
const FAR = 0.5;

const range = z.readonly(z.tuple([z.number(), z.number()]));

/** What a fit saw in one column, so that values unlike it can be counted later. */
export const seenSchema = z.union([
  /** `unlisted` counts the rare categories, which are not among the values. */
  z.object({ name: z.string(), values: z.array(categorySchema), unlisted: z.optional(z.int()) }),
  /** `near` is the range widened to where values count as far outside it. */
  z.object({ name: z.string(), range, near: range }),
]);

export type Seen = z.output<typeof seenSchema>;

/** A vector has one range for all its numbers. Text has no entry, and nor do very many categories. */
export function seenValues(
  { layout, rare }: { readonly layout: RowLayout; readonly rare: RareText },
  profile: Profile,
  { knees }: Scaling,
): Seen[] {
  return layout.slots.flatMap(({ feature, start, width }): Seen[] => {
    const { name } = feature;
    if (feature.kind === "text") return [];
    if (feature.kind === "category") {
      if (feature.values.length > NAMES.values) return [];
      const values = feature.values.filter((value) => !rare.get(name)?.has(value));
      return [{ name, values, unlisted: feature.values.length - values.length }];
    }
    const [least, greatest] = roundedOutward(
      Math.min(...profile.minima.slice(start, start + width)),
      Math.max(...profile.maxima.slice(start, start + width)),
    );
    // A long tail goes on, so its end is widened on the log scale.
    const knee = feature.kind === "number" ? (knees?.[start] ?? 0) : 0;
    const [low, high] = [compress(least, knee), compress(greatest, knee)];
    const margin = FAR * (high - low);
    const near = [expand(low - margin, knee), expand(high + margin, knee)] as const;
    return near.every(Number.isFinite) ? [{ name, range: [least, greatest], near }] : [];
  });
}

/**
 * The ends of a range are values of single rows, often of outliers. Each is rounded to two digits
 * of its own size or of the range's width, whichever is finer.
 */
function roundedOutward(least: number, greatest: number): [number, number] {
  const rounded = (end: number, round: (value: number) => number): number => {
    const size = Math.min(Math.abs(end), greatest - least);
    const step = 10 ** (Math.floor(Math.log10(size)) - 1);
    // The last step takes off what the arithmetic added, as in 0.30000000000000004.
    return step > 0 ? Number((round(end / step) * step).toPrecision(15)) : end;
  };
  return [rounded(least, Math.floor), rounded(greatest, Math.ceil)];
}
