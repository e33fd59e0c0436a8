import { InvalidArgumentError, Option, type Command } from "commander";
import { addOptions, repeated, USUAL } from "../options.js";
import type { ExportFlags, PushFlags } from "./run.js";

const COMPANIONS = ["environment", "spec", "mock"];

/** Checks a value of `--publish`. Commander checks no choices for an option with its own parser. */
function checked(kind: string): string {
  if (COMPANIONS.includes(kind)) return kind;
  throw new InvalidArgumentError(`Allowed choices are ${COMPANIONS.join(", ")}.`);
}

export function addPostmanCommand(program: Command): void {
  const postman = program
    .command("postman")
    .description("export a Postman collection, or push it to Postman");
  const exporting = postman
    .command("export")
    .description("write a collection with a request for each operation, or for each example")
    .option("-o, --output <file>", "the collection, as JSON; - is standard output", "-")
    .option("--environment <file>", "also write an environment, with an empty place for each credential")
    .action(async (spec: string | undefined, flags: ExportFlags) => {
      const { runExport } = await import("./run.js");
      return runExport(spec, flags);
    });
  const pushing = postman
    .command("push")
    .description("create or update the collection in Postman, with the key in POSTMAN_API_KEY")
    .addOption(new Option("--workspace <id>", "the workspace that holds the collection").env("POSTMAN_WS"))
    .option("--collection <uid>", "the collection to update, whatever its name")
    .addOption(
      new Option(
        "--publish <kind>",
        "also keep this in step, in place of the config's list; repeat it for several",
      )
        .choices(COMPANIONS)
        .argParser((kind, before: string[] | undefined) => repeated(checked(kind), before)),
    )
    .option("--dry-run", "say what would change, and change nothing in Postman")
    .option("--result <file>", "write the ids and names of what was pushed, as JSON; - is standard output")
    .action(async (spec: string | undefined, flags: PushFlags) => {
      const { runPush } = await import("./run.js");
      return runPush(spec, flags);
    });

  for (const command of [exporting, pushing]) {
    const strategy = new Option(
      "--folder-strategy <strategy>",
      "how requests are grouped (default: the config's, else none)",
    );
    const tests = new Option(
      "--tests <kind>",
      "what each request checks (default: the config's, else status)",
    );
    const requests = new Option(
      "--requests <each>",
      "what gets a request (default: the config's, else operations)",
    );
    addOptions(command, "overlay", "authOverlay", "edition", ...USUAL)
      .argument("[spec]", "an OpenAPI file (default: the project)")
      .addOption(strategy.choices(["none", "tags", "paths"]))
      .addOption(tests.choices(["status", "contract"]))
      .addOption(requests.choices(["operations", "examples"]))
      .option("--examples", "give requests saved examples (default: the config's, else yes)")
      .option("--no-examples", "leave out the saved examples")
      .option("--tag <tag>", "only the operations with this tag; repeat it for several", repeated)
      .option("--server <url>", "send every request to this server, whatever the spec names");
  }
}
