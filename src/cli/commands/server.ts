import { serverOptionsSchema } from "../../server/server-options.js";
import {
  serverStatus,
  startServer,
  stopServer,
  type ServerInfo,
} from "../../server/warm-server.js";
import { defineCommand } from "../command.js";
import { labelledLines } from "../format/labelled-lines.js";
import type { Terminal } from "../terminal/terminal.js";
import { controlsOf, json } from "./shared.js";

const NOT_RUNNING = "No server is running.";

export const startCommand = defineCommand({
  options: { ...serverOptionsSchema.shape, json },
  examples: [
    "sparkwright server start --preset speed",
    "sparkwright server start --master yarn --queue analytics --num-executors 8 --executor-memory 8g",
    "sparkwright server start --master spark://master:7077",
  ],
  async run({ options: { json, ...options }, terminal, signal }) {
    printServer(terminal, await startServer({ ...options, ...controlsOf(terminal, signal) }), json);
  },
});

export const statusCommand = defineCommand({
  options: { json },
  async run({ options, terminal }) {
    printServer(terminal, await serverStatus(), options.json);
  },
});

export const stopCommand = defineCommand({
  options: { json },
  async run({ options, terminal, signal }) {
    terminal.progress({ message: "Stopping the server" });
    const stopped = (await stopServer(controlsOf(terminal, signal))) !== undefined;
    if (options.json) terminal.printJson({ running: false, stopped });
    else terminal.print(stopped ? "The server has stopped." : NOT_RUNNING);
  },
});

function printServer(terminal: Terminal, server: ServerInfo | undefined, asJson = false): void {
  if (asJson) terminal.printJson({ running: server !== undefined, ...server });
  else terminal.print(server ? describeServer(server) : NOT_RUNNING);
}

function describeServer(server: ServerInfo): string {
  const mode = server.master === "yarn" ? ` in ${server.deployMode} mode` : "";
  const details = labelledLines([
    ["Remote", server.remote],
    ["Preset", server.preset],
    ["Application", server.applicationId],
    ["Process", server.pid?.toString()],
    ["Started", server.startedAt],
    ["Log", server.logFile],
  ]);
  return `Spark ${server.sparkVersion} is running on ${server.master}${mode}.\n${details}`;
}
