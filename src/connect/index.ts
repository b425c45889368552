export { ConnectClient, type ActionOptions } from "./client.js";
export type { ConnectionOptions } from "./connection-settings.js";
export { parseConnectionString } from "./connection-string.js";
export {
  ConnectionError,
  SessionExpiredError,
  SparkError,
  type ConnectionFailure,
} from "./errors.js";
export type { Progress, StageProgress } from "./progress.js";
