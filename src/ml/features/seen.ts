import { z } from "zod";
import type { Profile } from "../numeric/profile.js";
import { compress, expand, type Scaling } from "../numeric/space.js";
import type { RowLayout } from "./feature.js";

/** A model lists a column's categories up to this many. With more, new ones are to be expected. */
const MOST_LISTED = 200;
/** A number is far outside the fitted range beyond this share of the range's width. */
const FAR = 0.5;

const range = z.tuple([z.number(), z.number()]).readonly();

/** What a fit saw in one column, so that values unlike it can be counted later. */
export const seenSchema = z.union([
  z.object({ name: z.string(), values: z.array(z.union([z.string(), z.number(), z.boolean()])) }),
  /** `near` is the range widened to where values count as far outside it. */
  z.object({ name: z.string(), range, near: range }),
]);

export type Seen = z.output<typeof seenSchema>;

/** A vector has one range for all its numbers. Free text has no entry. */
export function seenValues(layout: RowLayout, profile: Profile, { knees }: Scaling): Seen[] {
  return layout.slots.flatMap(({ feature, start, width }): Seen[] => {
    const { name } = feature;
    if (feature.kind === "text") return [];
    if (feature.kind === "category") {
      return feature.values.length > MOST_LISTED ? [] : [{ name, values: [...feature.values] }];
    }
    const least = Math.min(...profile.minima.slice(start, start + width));
    const greatest = Math.max(...profile.maxima.slice(start, start + width));
    // A long tail goes on, so its end is widened on the log scale.
    const knee = feature.kind === "number" ? (knees?.[start] ?? 0) : 0;
    const [low, high] = [compress(least, knee), compress(greatest, knee)];
    const margin = FAR * (high - low);
    const near = [expand(low - margin, knee), expand(high + margin, knee)] as const;
    return near.every(Number.isFinite) ? [{ name, range: [least, greatest], near }] : [];
  });
}
