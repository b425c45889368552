export * from "./conditions.js";
export * from "./hooks.js";
export * from "./spark-ui.js";
export * from "./wait.js";
