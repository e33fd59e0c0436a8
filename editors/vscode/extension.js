// Runs `ebnf-openapi lsp` for as long as VS Code is open, and again whenever what it was started with changes.
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import * as vscode from "vscode";
import { DictionaryClient } from "./client.js";

const SETTING = "ebnfOpenapi.server";

let client;
let lastChange = Promise.resolve();

/** The setting may come from the workspace, or name one of its files, so it counts only once that is trusted. */
function serverPath(context) {
  const { isTrusted, workspaceFolders } = vscode.workspace;
  const chosen = isTrusted && vscode.workspace.getConfiguration().get(SETTING);
  return chosen
    ? resolve(workspaceFolders?.[0]?.uri.fsPath ?? "", chosen)
    : context.asAbsolutePath("server/dist/cli.cjs");
}

async function start(context, options) {
  const server = serverPath(context);
  if (!existsSync(server)) {
    vscode.window.showErrorMessage(
      `ebnf-openapi: ${server} does not exist. Correct or clear the setting ${SETTING}.`,
    );
    return;
  }
  client = new DictionaryClient(server, { ...options, trusted: vscode.workspace.isTrusted });
  await client.start();
}

async function stop() {
  const running = client;
  client = undefined;
  if (running?.isRunning()) await running.stop();
}

/** One at a time, since a client cannot stop while it starts. The client itself shows the user why it failed. */
function inTurn(change, output) {
  return (lastChange = lastChange.then(change).catch((error) => output?.error(error)));
}

export function activate(context) {
  const output = vscode.window.createOutputChannel("ebnf-openapi", { log: true });
  const fileEvents = vscode.workspace.createFileSystemWatcher("**/*.{ebnf,yaml,yml,json,js,cjs,mjs}");
  const restart = () => {
    inTurn(stop, output);
    return inTurn(() => start(context, { outputChannel: output, fileEvents }), output);
  };
  context.subscriptions.push(
    output,
    fileEvents,
    vscode.commands.registerCommand("ebnfOpenapi.restart", restart),
    vscode.workspace.onDidGrantWorkspaceTrust(restart),
    vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration(SETTING) && restart()),
  );
  return restart();
}

export function deactivate() {
  return inTurn(stop);
}
