import type { Summary } from "../../ml/index.js";
import { wordNotices, type Spelling } from "../../ml/notices/wording.js";
import { flagName } from "../command-line.js";

/** As a command line gives an option: `--scale none`. */
const asFlag: Spelling = (option, value) => `--${flagName(option)}${value ? ` ${value}` : ""}`;

/** A fit's choices and warnings, worded for the user of a job. */
export function inFlags({
  notices = [],
}: Pick<Summary, "notices">): ReturnType<typeof wordNotices> {
  return wordNotices(notices, asFlag);
}
