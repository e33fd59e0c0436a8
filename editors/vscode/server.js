// Runs `ebnf-openapi lsp`, and again whenever what it was started with changes.
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { resolve } from "node:path";
import * as vscode from "vscode";
import { ErrorCodes } from "vscode-languageclient/node";
import { DictionaryClient } from "./client.js";

export const SETTING = "ebnfOpenapi.server";

/** VS Code fills in these variables only in its own settings. One that names no folder stays as it is. */
function withVariables(path, folders) {
  return path
    .replace(/\$\{workspaceFolder(?::([^}]+))?\}/g, (variable, name) => {
      const folder = folders.find((each) => name === undefined || each.name === name);
      return folder?.uri.fsPath ?? variable;
    })
    .replaceAll("${userHome}", () => homedir());
}

export class Server {
  #client;
  #lastChange = Promise.resolve();
  #stale = new vscode.EventEmitter();
  /** Fires when the last preview may no longer be what the files give. */
  onPreviewStale = this.#stale.event;

  constructor(context, output) {
    this.context = context;
    this.output = output;
    this.fileEvents = vscode.workspace.createFileSystemWatcher("**/*.{ebnf,yaml,yml,json,js,cjs,mjs}");
    context.subscriptions.push(this.fileEvents, this.#stale);
  }

  /** The `cli.cjs` to run. The setting may come from the workspace, or name one of its files, so it counts only once that is trusted. */
  get path() {
    const { isTrusted, workspaceFolders: folders = [] } = vscode.workspace;
    const chosen = isTrusted && vscode.workspace.getConfiguration().get(SETTING);
    return chosen
      ? resolve(folders[0]?.uri.fsPath ?? "", withVariables(chosen, folders))
      : this.context.asAbsolutePath("server/dist/cli.cjs");
  }

  /** Tells the user if it is missing. */
  exists() {
    if (existsSync(this.path)) return true;
    vscode.window.showErrorMessage(
      `ebnf-openapi: ${this.path} does not exist. Correct or clear the setting ${SETTING}.`,
    );
    return false;
  }

  restart() {
    this.stop();
    return this.#inTurn(async () => {
      if (!this.exists()) return;
      const { output: outputChannel, fileEvents } = this;
      this.#client = new DictionaryClient(this.path, {
        outputChannel,
        fileEvents,
        trusted: vscode.workspace.isTrusted,
      });
      this.#client.onNotification("ebnfOpenapi/previewStale", () => this.#stale.fire());
      await this.#client.start();
      this.#stale.fire();
    });
  }

  stop() {
    return this.#inTurn(async () => {
      const running = this.#client;
      this.#client = undefined;
      if (running?.isRunning()) await running.stop();
    });
  }

  /** Sends one of the server's own requests, such as `preview`. */
  async ask(name, params) {
    await this.#lastChange;
    if (!this.#client?.isRunning()) throw new Error("The language server is not running.");
    return this.#client.sendRequest(`ebnfOpenapi/${name}`, params).catch((error) => {
      if (error.code !== ErrorCodes.MethodNotFound) throw error;
      throw new Error(
        `The server that ${SETTING} names is too old for this. Upgrade it, or clear the setting.`,
      );
    });
  }

  /** One at a time, since a client cannot stop while it starts. The client itself shows the user why it failed. */
  #inTurn(change) {
    return (this.#lastChange = this.#lastChange.then(change).catch((error) => this.output.error(error)));
  }
}
