import { Option, type Command } from "commander";

export function addLspCommand(program: Command): void {
  program
    .command("lsp")
    .description("run the language server for an editor")
    .option("--stdio", "talk on standard input and output, which is the only way")
    .option("--clientProcessId <pid>", "stop when this process has ended")
    // The server starts a second process with this option, for lint, renames and previews.
    .addOption(new Option("--background").hideHelp())
    .action(async ({ background }: { background?: boolean }) => {
      if (background) (await import("../lsp/background/process.js")).serveJobs();
      else (await import("../lsp/server.js")).serveEditor(process.stdin, process.stdout);
    });
}
