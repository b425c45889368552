import { z } from "zod";
import type { Terminal } from "./terminal/terminal.js";

/** The schemas of a command's options, by their names in the library. */
export type OptionShape = Readonly<Record<string, z.ZodType>>;

/** What a command was asked to do. */
export interface Invocation<Operand extends string, Shape extends OptionShape> {
  readonly operands: Readonly<Record<Operand, string>>;
  /** The options that were given, not yet checked. `run`, or the job that it calls, parses them. */
  readonly options: Partial<z.input<z.ZodObject<Shape>>>;
  readonly terminal: Terminal;
  /** Aborted by Ctrl-C, and when nobody reads standard output any more. */
  readonly signal: AbortSignal;
}

export interface Command<Operand extends string = string, Shape extends OptionShape = OptionShape> {
  /** The required arguments, in order, each with its line of help. */
  readonly operands?: Readonly<Record<Operand, string>>;
  /** Each becomes a flag, named in kebab case and described by its schema. */
  readonly options: Shape;
  /** Headings of the help, each with its options. An option goes under the first that has it. */
  readonly groups?: Readonly<Record<string, OptionShape>>;
  /** Whole command lines for the help. */
  readonly examples?: readonly string[];
  /** Import what is heavy in here, since `--help` loads the command's module too. */
  run(invocation: Invocation<Operand, Shape>): Promise<void>;
}

/** Infers the types of what `run` receives. */
export function defineCommand<Operand extends string, Shape extends OptionShape>(
  command: Command<Operand, Shape>,
): Command<Operand, Shape> {
  return command;
}

/** An option's schema without its default and the like, which tells what kind of flag it is. */
export function coreOf(schema: z.ZodType): z.ZodType {
  const isWrapper =
    schema instanceof z.ZodOptional ||
    schema instanceof z.ZodDefault ||
    schema instanceof z.ZodReadonly;
  return isWrapper ? coreOf(schema.unwrap() as z.ZodType) : schema;
}
