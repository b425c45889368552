import yargs, { type Argv } from "yargs";
import { InputError } from "../common/input-error.js";
import { RELEASE } from "../common/release.js";
import { rememberSecrets } from "../common/secrets.js";
import type { Command } from "./command.js";
import { COMMANDS, type CommandEntry } from "./commands/index.js";
import { describeFailure, exitCodeOf } from "./failure.js";
import { Terminal, type Streams } from "./terminal/terminal.js";

const PROGRAM = "sparkwright";
const WIDEST_HELP = 110;
const NO_COMMAND = "Name a command";

/** The command that the arguments named. */
interface Choice {
  readonly words: readonly string[];
  readonly command: Command;
}

/** Runs one command line, and gives its exit code. It never throws. */
export async function runProgram(
  args: readonly string[],
  { signal: interruption, ...streams }: Streams & { readonly signal: AbortSignal },
): Promise<number> {
  // A mistaken `--password x` or `--conf spark.password x` holds a secret too.
  args.forEach((arg, at) => rememberSecrets(arg, /^(--|spark\.)[^=]*$/.exec(args[at - 1])?.[0]));
  const terminal = new Terminal(streams);
  const signal = AbortSignal.any([interruption, terminal.outputClosed]);
  try {
    await parseAndRun(args, terminal, signal);
    await terminal.finish();
    return 0;
  } catch (error) {
    if (terminal.readerLeft) return 0;
    terminal.error(describeFailure(signal.aborted ? signal.reason : error));
    return exitCodeOf(error);
  }
}

async function parseAndRun(
  args: readonly string[],
  terminal: Terminal,
  signal: AbortSignal,
): Promise<void> {
  let choice: Choice | undefined;
  let help = "";
  const parser = createParser(terminal.width);
  addCommands(parser, COMMANDS, [], (chosen) => (choice = chosen));
  const parsed = await parser.parseAsync(askingForHelp(args) ?? args, {}, (_, __, text) => {
    help = text;
  });
  // yargs lists a one-letter flag such as --k with one dash.
  if (help) {
    terminal.print(help.replace(/^ {2}-(\w) {7}/gm, "      --$1  "));
    return;
  }

  const given = parsed._.map(String);
  if (!choice) throw new InputError(NO_COMMAND);
  const { words, command } = choice;
  const { checkSwitches, inFlagTerms, readOperands, readOptions } = await import("./flags.js");
  const operands = readOperands(command, words.join(" "), given.slice(words.length));
  checkSwitches(command.options, args);
  try {
    await command.run({
      operands,
      options: readOptions(command.options, parsed),
      terminal,
      signal,
    });
  } catch (error) {
    throw inFlagTerms(error, command.options);
  }
}

/** No arguments mean `--help`, and `help cluster` means `cluster --help`. */
function askingForHelp([first = "help", ...rest]: readonly string[]): string[] | undefined {
  return first === "help" ? [...rest, "--help"] : undefined;
}

function createParser(width: number): Argv {
  return yargs()
    .scriptName(PROGRAM)
    .usage("Cluster data on Apache Spark.\n\nUsage: $0 COMMAND [options]")
    .locale("en")
    .version(RELEASE)
    .alias("help", "h")
    .wrap(Math.min(width, WIDEST_HELP))
    .parserConfiguration({
      "camel-case-expansion": false,
      "dot-notation": false,
      "parse-numbers": false,
      "parse-positional-numbers": false,
    })
    .strictOptions()
    .exitProcess(false)
    .fail((message: string, error: Error | undefined) => {
      throw error ?? new InputError(`${message} (see --help)`);
    });
}

function addCommands(
  parser: Argv,
  entries: readonly CommandEntry[],
  parents: readonly string[],
  choose: (choice: Choice) => void,
): void {
  parser.demandCommand(1, NO_COMMAND).strictCommands().recommendCommands();
  for (const entry of entries) {
    const words = [...parents, entry.name];
    parser.command(entry.name, entry.summary, async (inner) => {
      const usage = `${entry.summary}.\n\nUsage: $0 ${words.join(" ")}`;
      if ("commands" in entry) {
        addCommands(inner.usage(`${usage} COMMAND [options]`), entry.commands, words, choose);
        return;
      }
      const command = await entry.load();
      const { declareCommand } = await import("./flags.js");
      declareCommand(inner.strictCommands(false), command, usage);
      choose({ words, command });
    });
  }
}
