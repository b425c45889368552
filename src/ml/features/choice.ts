import { z } from "zod";

export const choiceSchema = z.object({
  kind: z.enum([
    "scaled",
    "grouped",
    "strays",
    "shared",
    "log",
    "indicator",
    "oneHot",
    "mostlyZero",
    "categories",
    "filled",
  ]),
  columns: z.array(z.string()).readonly(),
  /** One line that says what was done and why, and ends with `undo`. */
  sentence: z.string(),
  /** The flag that undoes it, such as `--scale none`. */
  undo: z.string(),
});

/** One thing that a fit chose to do to some columns, where an option was left to `auto`. */
export type Choice = Readonly<z.output<typeof choiceSchema>>;

export function choice(
  kind: Choice["kind"],
  columns: readonly string[],
  done: string,
  undo: string,
): Choice {
  return { kind, columns, sentence: `${done}. To change that: ${undo}`, undo };
}
