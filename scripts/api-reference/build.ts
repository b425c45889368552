// Builds the API reference into api/. Any warning fails it.
import path from "node:path";
import { Application, Converter, LogLevel, ReflectionKind } from "typedoc";
import { emitDeclarations } from "../declarations.js";
import { GROUP_ORDER, groupBySource } from "./groups.js";
import { tabulateOptions } from "./option-tables.js";

// typedoc.json names this folder too.
emitDeclarations("api-declarations");

const app = await Application.bootstrapWithPlugins({
  options: path.join(import.meta.dirname, "typedoc.json"),
  groupOrder: GROUP_ORDER,
});
// The plugin also lists inherited accessors by themselves, where they get no page to link to.
app.converter.on(Converter.EVENT_RESOLVE_BEGIN, ({ project }) => {
  for (const accessor of project.getReflectionsByKind(ReflectionKind.Accessor)) {
    if (accessor.parent?.kindOf(ReflectionKind.Module)) project.removeReflection(accessor);
  }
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
