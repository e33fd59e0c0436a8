// The panel beside the dictionary that shows its two pages. `webview/` has what runs inside it.
import { readFileSync } from "node:fs";
import * as vscode from "vscode";

const { window } = vscode;

export class Preview {
  #panel;
  #page = "dictionary.html";
  /** The dictionary that the user was last in. */
  #editor;
  /** The project of the page that is shown, and the page's text. */
  #shown = {};
  /** Where a link from the other page leads. */
  #linkedAnchor;
  #isBuilding = false;
  #isStale = false;

  constructor(context, server) {
    this.context = context;
    this.server = server;
    context.subscriptions.push(
      server.onPreviewStale(() => this.#renew()),
      window.onDidChangeActiveTextEditor((editor) => this.#follow(editor)),
      window.onDidChangeTextEditorSelection(({ textEditor }) => this.#follow(textEditor)),
    );
  }

  show() {
    this.#follow(window.activeTextEditor);
    if (!this.#editor)
      return void window.showInformationMessage("ebnf-openapi: Open a dictionary to preview it.");
    if (this.#panel) return this.#panel.reveal(undefined, true);
    const panel = (this.#panel = window.createWebviewPanel(
      "ebnfOpenapi.preview",
      "API preview",
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      { enableScripts: true, enableFindWidget: true, retainContextWhenHidden: true, localResourceRoots: [] },
    ));
    panel.onDidDispose(() => (this.#panel = undefined));
    panel.onDidChangeViewState(() => this.#isStale && this.#renew());
    panel.webview.onDidReceiveMessage((message) => this.#hear(message));
    const file = (name) => readFileSync(this.context.asAbsolutePath(`webview/${name}`), "utf8");
    panel.webview.html = `${file("preview.html")}<script>${file("preview.js")}</script>`;
  }

  /** The panel asks for a page when it has loaded, and when a link leads to the other page or out of both. */
  #hear({ page = this.#page, anchor, address }) {
    if (address)
      return /^(https?|mailto):/.test(address) && vscode.env.openExternal(vscode.Uri.parse(address));
    this.#page = page;
    this.#shown = {};
    return this.#renew(anchor);
  }

  async #follow(editor) {
    if (
      editor?.document.languageId !== "ebnf-openapi" ||
      !["file", "untitled"].includes(editor.document.uri.scheme)
    )
      return;
    this.#editor = editor;
    if (!this.#panel?.visible || !this.#shown.project) return;
    const place = await this.#place();
    if (place && place.project !== this.#shown.project) this.#renew();
    else if (place?.anchor) this.#panel?.webview.postMessage({ anchor: place.anchor });
  }

  /** Nothing if the text changed meanwhile, which moves the cursor and so asks again. */
  #place() {
    const { line, character } = this.#editor.selection.active;
    return this.#ask("previewPlace", { position: { line, character } }).catch(() => undefined);
  }

  #ask(name, params) {
    const textDocument = { uri: this.#editor.document.uri.toString() };
    return this.server.ask(name, { textDocument, page: this.#page, ...params });
  }

  /** One build at a time, and none while the panel is hidden. */
  async #renew(anchor) {
    this.#isStale = true;
    this.#linkedAnchor = anchor || this.#linkedAnchor;
    if (this.#isBuilding) return;
    this.#isBuilding = true;
    while (this.#isStale && this.#panel?.visible) {
      this.#isStale = false;
      await this.#build();
    }
    this.#isBuilding = false;
  }

  async #build() {
    const page = this.#page;
    const built = await this.#ask("preview").catch((error) => ({ ...this.#shown, errors: [error.message] }));
    if (!built || page !== this.#page) return;
    const isOtherProject = built.project !== this.#shown.project;
    // After an error the last page stays, unless it is another project's.
    const html = built.html ?? (isOtherProject ? "" : this.#shown.html);
    const isNew = isOtherProject || html !== this.#shown.html;
    this.#shown = { project: built.project, html };
    const linked = this.#linkedAnchor;
    this.#linkedAnchor = undefined;
    const anchor = linked ?? (await this.#place())?.anchor;
    this.#panel?.webview.postMessage({ html: isNew ? html : undefined, errors: built.errors, anchor });
  }
}
