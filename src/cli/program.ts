import { Command, CommanderError } from "commander";
import { packageText } from "../io/package-folder.js";
import { IS_DEBUGGING } from "../io/timing.js";
import { addBuildCommand } from "./build/command.js";
import { sayTimes } from "./debug.js";
import { addDiffCommand } from "./diff/command.js";
import { addDocsCommand } from "./docs/command.js";
import { addExplainCommand } from "./explain/command.js";
import { reportFailure } from "./failure.js";
import { addFormatCommand } from "./format/command.js";
import { addGenerateCommand } from "./generate.js";
import { addImportCommand } from "./import/command.js";
import { addInitCommand } from "./init/command.js";
import { addJoinCommand } from "./join.js";
import { addLintCommand } from "./lint/command.js";
import { addLspCommand } from "./lsp.js";
import { addMergeCommand } from "./merge.js";
import { addPostmanCommand } from "./postman/command.js";
import { forgetReport } from "./report.js";
import { EXIT, exitWith, handleStreamErrors } from "./terminal.js";
import { addValidateCommand } from "./validate/command.js";

/**
 * The functions that add the commands, in the order that `--help` lists them. All of their files load on
 * every run, so an action reaches heavy code through `await import(...)`.
 */
const COMMANDS: readonly ((program: Command) => void)[] = [
  addBuildCommand,
  addGenerateCommand,
  addMergeCommand,
  addLintCommand,
  addFormatCommand,
  addJoinCommand,
  addExplainCommand,
  addValidateCommand,
  addDiffCommand,
  addDocsCommand,
  addPostmanCommand,
  addInitCommand,
  addImportCommand,
  addLspCommand,
];

function createProgram(): Command {
  const { version, description } = JSON.parse(packageText("package.json")) as {
    version: string;
    description: string;
  };
  const program = new Command("ebnf-openapi")
    .description(description)
    .version(version)
    // Help lists commands without their arguments, which would leave the descriptions no room to wrap.
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .showHelpAfterError("Add --help to see the usage.")
    .exitOverride();
  for (const addCommand of COMMANDS) addCommand(program);
  return program;
}

/** Runs one command line, and sets the exit status. The launcher calls this, and so do the tests. */
export async function run(args: readonly string[]): Promise<void> {
  forgetReport();
  handleStreamErrors();
  if (IS_DEBUGGING) Error.stackTraceLimit = 50;
  let flags = {};
  // An error that a library throws from a callback passes every `catch`, so it is reported here.
  process.on("uncaughtException", (error) => reportFailure(error, flags));
  try {
    await createProgram()
      .hook("preAction", (_, command) => void (flags = command.opts()))
      .parseAsync(args, { from: "user" });
  } catch (error) {
    // Commander has printed its own message, or the help or version that was asked for.
    if (error instanceof CommanderError) exitWith(error.exitCode === 0 ? EXIT.done : EXIT.cannotRun);
    else reportFailure(error, flags);
  }
  if (IS_DEBUGGING) sayTimes();
}
