import * as vscode from "vscode";
import { toggleComment } from "./comments.js";
import { Preview } from "./preview.js";
import { ProjectCommands } from "./projects.js";
import { Server, SETTING } from "./server.js";

let server;

export function activate(context) {
  const output = vscode.window.createOutputChannel("ebnf-openapi", { log: true });
  server = new Server(context, output);
  const preview = new Preview(context, server);
  const projects = new ProjectCommands(context, server);
  const restart = () => server.restart();
  const commands = {
    restart,
    preview: () => preview.show(),
    build: (file) => projects.build(file),
    init: () => projects.init(),
    import: (file) => projects.import(file),
  };
  context.subscriptions.push(
    output,
    ...Object.entries(commands).map(([name, run]) =>
      vscode.commands.registerCommand(`ebnfOpenapi.${name}`, run),
    ),
    vscode.commands.registerTextEditorCommand("ebnfOpenapi.toggleComment", toggleComment),
    vscode.workspace.onDidGrantWorkspaceTrust(restart),
    vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration(SETTING) && restart()),
  );
  return restart();
}

export function deactivate() {
  return server?.stop();
}
