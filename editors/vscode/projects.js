// The commands that run the command line: build, init and import.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { homedir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import * as vscode from "vscode";
import { AS_NODE } from "./client.js";

const { commands, window, workspace, Uri } = vscode;

/** A build runs the ruleset's scripts, and so does an import into a folder that has a ruleset. */
function isAllowed() {
  if (workspace.isTrusted) return true;
  window
    .showWarningMessage(
      "ebnf-openapi: This command runs only in a workspace that you trust.",
      "Manage Workspace Trust",
    )
    .then((chosen) => chosen && commands.executeCommand("workbench.trust.manage"));
  return false;
}

/** Asks only where there are several. */
async function pickOne(uris, placeHolder) {
  if (uris.length < 2) return uris[0];
  const items = uris.map((uri) => ({ label: workspace.asRelativePath(uri), uri }));
  return (await window.showQuickPick(items, { placeHolder }))?.uri;
}

function topFolder() {
  return workspace.workspaceFolders?.[0]?.uri.fsPath ?? homedir();
}

/** The folder for a new project, which need not exist. */
async function askForFolder(title) {
  const top = topFolder();
  const value = await window.showInputBox({
    title,
    prompt: "The folder to write the project into. No file is replaced.",
    value: workspace.workspaceFolders ? top : join(top, "api"),
    valueSelection: [Number.MAX_SAFE_INTEGER, Number.MAX_SAFE_INTEGER],
  });
  return value?.trim() ? resolve(top, value.trim()) : undefined;
}

export class ProjectCommands {
  constructor(context, server) {
    this.server = server;
    this.output = window.createOutputChannel("ebnf-openapi commands");
    context.subscriptions.push(this.output);
  }

  async build(file = window.activeTextEditor?.document.uri) {
    if (!isAllowed()) return;
    const configs = await this.server.ask("configs", { textDocument: file && { uri: file.toString() } });
    if (configs.length === 0) {
      const chosen = await window.showInformationMessage(
        "ebnf-openapi: There is no ebnf-openapi.yaml here.",
        "Start a project",
      );
      return chosen && this.init();
    }
    const config = await pickOne(
      configs.map((uri) => Uri.parse(uri)),
      "The project to build",
    );
    // The command line reads the files on disk.
    if (config && (await workspace.saveAll(false)))
      await this.#run(["build", "--config", basename(config.fsPath)], dirname(config.fsPath));
  }

  async init() {
    const folder = isAllowed() && (await askForFolder("Start a project"));
    if (folder) await this.#create(["init", folder], folder);
  }

  async import(file) {
    if (!isAllowed()) return;
    const options = {
      title: "The spec to import",
      defaultUri: Uri.file(topFolder()),
      filters: { "OpenAPI or Swagger": ["yaml", "yml", "json"] },
    };
    const spec = file ?? (await window.showOpenDialog(options))?.[0];
    const folder = spec && (await askForFolder(`Import ${basename(spec.fsPath)}`));
    if (folder) await this.#create(["import", spec.fsPath, folder], folder);
  }

  /** Runs a command that writes a project, and opens a dictionary of that. */
  async #create(args, folder) {
    if (!(await this.#run(args, topFolder()))) return;
    const [dictionary] = (
      await workspace.findFiles(
        new vscode.RelativePattern(Uri.file(folder), "**/*.ebnf"),
        "**/node_modules/**",
      )
    ).sort((a, b) => a.path.length - b.path.length);
    if (dictionary) await window.showTextDocument(dictionary, { preview: false });
  }

  /** Shows what the command prints, and tells the outcome. Returns whether it ran to its end. */
  async #run(args, cwd) {
    if (!this.server.exists()) return false;
    this.output.replace(`ebnf-openapi ${args.join(" ")}\n`);
    const title = `ebnf-openapi ${args[0]}`;
    let printed = "";
    const [status] = await window.withProgress(
      { location: vscode.ProgressLocation.Notification, title, cancellable: true },
      (_, token) => {
        const child = spawn(process.execPath, [this.server.path, ...args], {
          cwd,
          env: AS_NODE,
          stdio: ["ignore", "pipe", "pipe"],
        });
        token.onCancellationRequested(() => child.kill());
        for (const stream of [child.stdout, child.stderr])
          stream.setEncoding("utf8").on("data", (text) => (this.output.append(text), (printed += text)));
        return once(child, "close");
      },
    );
    if (status === null) return false;
    const lastLine = printed.trim().split("\n").at(-1);
    const telling =
      status === 0
        ? window.showInformationMessage(
            `${title}: ${args[0] === "build" ? lastLine : "The project is written."}`,
            "Show output",
          )
        : window.showErrorMessage(
            `${title}: ${status === 1 ? "There are findings to mend." : lastLine}`,
            "Show output",
          );
    telling.then((chosen) => chosen && this.output.show());
    return status < 2;
  }
}
