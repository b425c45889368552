import type { Command } from "../command.js";

/** A command, or a word such as `server` that has commands under it. */
export type CommandEntry = { readonly name: string; readonly summary: string } & (
  { readonly load: () => Promise<Command> } | { readonly commands: readonly CommandEntry[] }
);

/** In the order of the help. Only the chosen command is loaded. */
export const COMMANDS: readonly CommandEntry[] = [
  {
    name: "cluster",
    summary: "Find the clusters in a file or table",
    load: async () => (await import("./cluster.js")).clusterCommand,
  },
  {
    name: "sweep",
    summary: "Try a range of k, and suggest one",
    load: async () => (await import("./sweep.js")).sweepCommand,
  },
  {
    name: "predict",
    summary: "Give new rows their clusters under a saved model",
    load: async () => (await import("./predict.js")).predictCommand,
  },
  {
    name: "describe",
    summary: "Show a saved model: its columns, preparation and clusters",
    load: async () => (await import("./describe.js")).describeCommand,
  },
  {
    name: "name",
    summary: "Name the clusters of a saved model",
    load: async () => (await import("./name.js")).nameCommand,
  },
  {
    name: "to-sql",
    summary: "Print a saved model as one SQL expression",
    load: async () => (await import("./to-sql.js")).toSqlCommand,
  },
  {
    name: "sql",
    summary: "Run a Spark SQL statement",
    load: async () => (await import("./sql.js")).sqlCommand,
  },
  {
    name: "schema",
    summary: "Print the TypeScript schema of a file or table",
    load: async () => (await import("./schema.js")).schemaCommand,
  },
  {
    name: "server",
    summary: "Keep a Spark server running, here or on a cluster",
    commands: [
      {
        name: "start",
        summary: "Start the server that later commands use",
        load: async () => (await import("./server.js")).startCommand,
      },
      {
        name: "status",
        summary: "Show the server and its connection string",
        load: async () => (await import("./server.js")).statusCommand,
      },
      {
        name: "stop",
        summary: "Stop the server",
        load: async () => (await import("./server.js")).stopCommand,
      },
    ],
  },
  {
    name: "doctor",
    summary: "Check Java, the server, the kernel and the tuning",
    load: async () => (await import("./doctor.js")).doctorCommand,
  },
];
