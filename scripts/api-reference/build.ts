// Builds the API reference into api/. Any warning fails it.
import path from "node:path";
import { Application, LogLevel } from "typedoc";
import { emitDeclarations } from "../declarations.js";
import { GROUP_ORDER, groupBySource } from "./groups.js";
import { tabulateOptions } from "./option-tables.js";

// typedoc.json names this folder too.
emitDeclarations("api-declarations");

const app = await Application.bootstrapWithPlugins({
  options: path.join(import.meta.dirname, "typedoc.json"),
  groupOrder: GROUP_ORDER,
});
groupBySource(app);
tabulateOptions(app);

const project = await app.convert();
if (project) {
  app.validate(project);
  await app.generateOutputs(project);
}
if (!project || app.logger.hasErrors() || app.logger.hasWarnings()) {
  app.logger.log("The API reference must build with no warnings", LogLevel.Error);
  process.exitCode = 1;
}
