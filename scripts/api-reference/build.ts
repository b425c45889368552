// Builds the API reference into api/. Any warning fails it.
import path from "node:path";
import { Application, Converter, LogLevel, ReflectionKind } from "typedoc";
import { emitDeclarations } from "../declarations.js";
import { GROUP_ORDER, groupBySource } from "./groups.js";
import { tabulateOptions } from "./option-tables.js";

// tsconfig.declarations.json names this folder too.
const entries = Object.entries(emitDeclarations("api-declarations"));

const app = await Application.bootstrapWithPlugins({
  options: path.join(import.meta.dirname, "typedoc.json"),
  entryPoints: entries.map(([, [file]]) => file),
  groupOrder: GROUP_ORDER,
});
// A module is named as users import it, and not by its file.
app.converter.on(Converter.EVENT_CREATE_DECLARATION, (context, reflection) => {
  if (!reflection.kindOf(ReflectionKind.Module)) return;
  const source = context.getSymbolFromReflection(reflection)?.declarations?.[0].getSourceFile();
  const entry = entries.find(([, [file]]) => file === source?.fileName);
  if (entry) reflection.name = entry[0];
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
