export { InputError } from "./input-error.js";
export { ConnectionError, SessionExpiredError, SparkError } from "./connect/index.js";
export type { ActionOptions, ConnectionFailure, ConnectionOptions } from "./connect/index.js";
export type { Progress, StageProgress } from "./connect/index.js";
export { Timestamp } from "./dataframe/values/index.js";
