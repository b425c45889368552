import { expect, test } from "@jest/globals";
import { tidyText } from "../../../src/common/tidy-text.js";
import { F, T } from "../../../src/index.js";
import { tidyColumn } from "../../../src/ml/features/tidy-column.js";
import { range } from "../../../src/ml/numeric/arrays.js";
import { useSpark } from "../../support/index.js";

const spark = useSpark();

test("Spark tidies text as the client does, in every script that has composed letters", async () => {
  const letters = range(0x10000)
    .filter((code) => code < 0xac00 || code >= 0xe000 || (code < 0xd7a4 && code % 27 === 0))
    .map((code) => String.fromCharCode(code))
    .filter((letter) => letter.normalize("NFD") !== letter);
  const texts = [
    ...letters.flatMap((letter) => [letter, `x ${letter.normalize("NFD")}y`]),
    ...["e\u0302\u0323", "\u00ea\u0323", "\u0301a", "a\n\u0301", "😀e\u0301", "q\u0301\u0301"],
    ...["", " \tgold\u00a0\n", "a\u202fb\0", "\ufeffplain", "हिन्दी"],
  ];
  const rows = await spark()
    .createDataFrame(
      [...texts, null].map((text) => ({ text })),
      { text: T.string },
    )
    .select({ tidy: tidyColumn(F.col("text")) })
    .collect();
  expect(rows.map(({ tidy }) => tidy)).toEqual([...texts.map(tidyText), null]);
});
