// What a query reads and writes, in terms that do not depend on how the caller named it.
import type { ActionOptions } from "../../connect/index.js";
import { fileFormatOf, literalPath, optionOf } from "../io/options.js";
import { anyMatch, describeTable, hasEntries, qualified } from "../io/server-paths.js";
import type { StreamSettings, StreamTarget } from "../plan/command.js";
import type { StringOptions } from "../plan/operation.js";
import type { Plan } from "../plan/plan.js";
import type { SparkSession } from "../session/spark-session.js";
import { nameParts } from "../session/sql-text.js";
import { viewsReadBy } from "../session/temp-views.js";
import { nodesOf } from "../session/plan-nodes.js";

/** The options that say which rows a connector gives or takes, as opposed to how. */
const TOPIC_OPTIONS = ["subscribe", "subscribePattern", "assign", "topic"];
const DEFAULT_FORMAT_KEY = "spark.sql.sources.default";

export interface Sink {
  /** For messages. */
  readonly name: string;
  readonly identity: string;
  /** The format and partitions, for a sink of files: Spark's own, with a log of its batches. */
  readonly layout?: string;
  /** Where those files are, unless it is a table that is yet to be made. */
  readonly folder?: string;
  /** Whether the path or table that it names is not there. For a `folder`, its log tells more. */
  readonly isAbsent: boolean;
}

/** Asks the server what the names in a query stand for. */
export class Endpoints {
  constructor(
    private readonly session: SparkSession,
    private readonly action: ActionOptions,
  ) {}

  /** The identity of each streaming source of a plan, under its name, or else its place. */
  async sources(root: Plan): Promise<Map<string, string>> {
    const sources = new Map<string, string>();
    for (const plan of nodesOf(root)) {
      const { operation } = plan;
      if (!("isStreaming" in operation) || viewsReadBy(plan).length > 0) continue;
      const identity =
        operation.kind === "read"
          ? await this.identity(
              await this.format(operation.format),
              operation.paths.at(0) ?? optionOf(operation.options, "path"),
              operation.options,
            )
          : await this.tableIdentity(operation.name);
      const name = operation.kind === "read" ? operation.sourceName : undefined;
      if (name !== undefined) sources.set(`name ${name}`, identity);
      else if (![...sources.values()].includes(identity)) sources.set(`${sources.size}`, identity);
    }
    return sources;
  }

  async sink(settings: StreamSettings, target: StreamTarget): Promise<Sink> {
    const table =
      "table" in target ? await describeTable(this.session, target.table, this.action) : undefined;
    const format = await this.format(table?.provider ?? settings.format);
    const given = "table" in target ? table?.location : target.path;
    const path = given ?? optionOf(settings.options, "path");
    const partitions = (settings.partitionBy ?? []).join("/").toLowerCase();
    // A table that is yet to be made in another catalog gets that catalog's own format.
    const isForeign = "table" in target && !table && !(await this.isInSparkCatalog(target.table));
    const layout = fileFormatOf(format) && !isForeign ? `${format} ${partitions}` : undefined;
    const folder = layout && path;
    if ("table" in target) {
      const identity = `table ${await this.fullName(target.table)}`;
      return { name: target.table, identity, layout, folder, isAbsent: !table && !folder };
    }
    const pattern = path && literalPath(path);
    const identity = await this.identity(format, pattern, settings.options);
    // Other formats keep their logs under hidden names, and may have no other file yet.
    const isAbsent =
      path !== undefined &&
      !layout &&
      !(await hasEntries(this.session, path, this.action)) &&
      !(await anyMatch(this.session, literalPath(path), this.action));
    return { name: path ?? format, identity, layout, folder, isAbsent };
  }

  private async identity(
    format: string,
    pattern: string | undefined,
    options: StringOptions,
  ): Promise<string> {
    const topics = TOPIC_OPTIONS.map((key) =>
      optionOf(options, key)
        ?.split(/\s*,\s*/)
        .sort(),
    );
    const path = pattern && (await qualified(this.session, pattern, this.action));
    return JSON.stringify([fileFormatOf(format) ? "files" : format, path, topics]);
  }

  private async tableIdentity(name: string): Promise<string> {
    const { provider, location } = (await describeTable(this.session, name, this.action)) ?? {};
    const isFolder = provider !== undefined && fileFormatOf(provider) && location !== undefined;
    return isFolder
      ? this.identity(provider, literalPath(location), {})
      : `table ${await this.fullName(name)}`;
  }

  private async format(given: string | undefined): Promise<string> {
    const format = given ?? (await this.session.conf.get(DEFAULT_FORMAT_KEY, "", this.action));
    return fileFormatOf(format) ?? format.toLowerCase();
  }

  private async fullName(table: string): Promise<string> {
    const { catalog } = this.session;
    const parts = nameParts(table);
    if (parts.length === 1) parts.unshift(await catalog.currentDatabase(this.action));
    if (parts.length === 2) parts.unshift(await catalog.currentCatalog(this.action));
    return parts.join(".").toLowerCase();
  }

  private async isInSparkCatalog(table: string): Promise<boolean> {
    return (await this.fullName(table)).startsWith("spark_catalog.");
  }
}
