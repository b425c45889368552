export * from "./conditions.js";
export * from "./environment.js";
export * from "./hooks.js";
export * from "./processes.js";
export * from "./spark-ui.js";
export * from "./wait.js";
