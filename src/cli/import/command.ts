import type { Command } from "commander";
import { addOptions, type ProjectFlags, type ReportFlags } from "../options.js";

export type ImportFlags = ReportFlags & Pick<ProjectFlags, "allowRemote">;

export function addImportCommand(program: Command): void {
  addOptions(program.command("import"), "format", "allowRemote")
    .description("turn an OpenAPI or Swagger file into a project, and check that it builds the same spec")
    .argument("<spec>", "OpenAPI 3.0 to 3.2, or Swagger 2.0")
    .argument("[folder]", "where to write the project; no file is replaced", ".")
    .action(async (spec: string, folder: string, flags: ImportFlags) => {
      const { runImport } = await import("./run.js");
      await runImport(spec, folder, { ...flags, failSeverity: "error" });
    });
}
