import { InvalidArgumentError, Option, type Command } from "commander";
import { addOptions, USUAL } from "../options.js";
import type { DocsFlags } from "./run.js";

const DEFAULT_PORT = 4020;

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new InvalidArgumentError("A port is a number from 0 to 65535.");
}

export function addDocsCommand(program: Command): void {
  addOptions(program.command("docs"), "overlay", "authOverlay", "openapi", "ruleset", "edition", ...USUAL)
    .description("write the API reference and the data dictionary as two web pages")
    .argument("[dictionary...]", "dictionary files, in place of the config's")
    .option("-o, --output <folder>", "where the pages go (default: docs, or docs-EDITION, beside the spec)")
    .option("--no-lint", "do not lint")
    .addOption(
      new Option("--serve", "serve the pages on this machine, and renew them on each save").conflicts(
        "output",
      ),
    )
    .addOption(
      new Option("--port <number>", `serve on this port; 0 takes any free one (default: ${DEFAULT_PORT})`)
        .argParser(parsePort)
        .implies({ serve: true })
        .conflicts("output"),
    )
    .action(async (dictionaries: string[], flags: DocsFlags & { serve?: boolean; port?: number }) => {
      const request = { ...flags, dictionaries };
      if (flags.serve) return (await import("./serve.js")).serveDocs(request, flags.port ?? DEFAULT_PORT);
      return (await import("./run.js")).runDocs(request);
    });
}
