import type { Command } from "../command.js";

/** A command, or a word such as `server` that has commands under it. */
export type CommandEntry = { readonly name: string; readonly summary: string } & (
  { readonly load: () => Promise<Command> } | { readonly commands: readonly CommandEntry[] }
);

/** In the order of the help. Only the chosen command is loaded. */
export const COMMANDS: readonly CommandEntry[] = [];
