import { T } from "../../../dataframe/index.js";

export { Kernel } from "../../../dataframe/session/kernel.js";

/** What the UDFs that label one row return. */
export const MATCH_TYPE = T.struct({ cluster: T.int, cost: T.double });
