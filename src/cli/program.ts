import { readFileSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { messageOf } from "../findings/cannot-run.js";
import { packagePath } from "../project/package-folder.js";
import { EXIT, exitWith, handleStreamErrors, say } from "./terminal.js";

/**
 * Each adds its command with `program.command(...)`, in the order that `--help` lists them. All of these
 * files load on every run, so an action reaches heavy code through `await import(...)`.
 */
const COMMANDS: readonly ((program: Command) => void)[] = [];

function createProgram(): Command {
  const { version, description } = JSON.parse(readFileSync(packagePath("package.json"), "utf8")) as {
    version: string;
    description: string;
  };
  const program = new Command("ebnf-openapi")
    .description(description)
    .version(version)
    .showHelpAfterError("Add --help to see the usage.")
    .exitOverride();
  for (const addCommand of COMMANDS) addCommand(program);
  return program;
}

export async function run(args: readonly string[]): Promise<void> {
  handleStreamErrors();
  try {
    await createProgram().parseAsync(args, { from: "user" });
  } catch (error) {
    // Commander has printed its own message, or the help or version that was asked for.
    if (error instanceof CommanderError) return exitWith(error.exitCode === 0 ? EXIT.done : EXIT.cannotRun);
    say(`ebnf-openapi: ${messageOf(error)}`);
    exitWith(EXIT.cannotRun);
  }
}
