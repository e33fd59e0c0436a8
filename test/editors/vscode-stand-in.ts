// As much of the `vscode` module as the real vscode-languageclient needs. It records what the user would see.
import fs from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";

class Disposable {
  constructor(readonly dispose = () => {}) {}
}

class EventEmitter {
  readonly #listeners = new Set<(value: any) => unknown>();
  readonly event = (listener: (value: any) => unknown, self?: unknown, disposables?: Disposable[]) => {
    const bound = listener.bind(self);
    const disposable = new Disposable(() => void this.#listeners.delete(bound));
    this.#listeners.add(bound);
    disposables?.push(disposable);
    return disposable;
  };
  fire = (value?: unknown) => Promise.all([...this.#listeners].map((listener) => listener(value)));
  dispose = () => this.#listeners.clear();
}

/** A class that keeps its arguments under these names. */
const plain = (...names: string[]): any =>
  function (this: any, ...values: unknown[]) {
    names.forEach((name, at) => (this[name] = values[at]));
  };

const ONLY_EXTENDED =
  "CallHierarchyItem CancellationError CodeAction CodeLens CompletionItem DocumentLink InlayHint SymbolInformation TypeHierarchyItem";

const uriOf = (path: string) => ({
  scheme: "file",
  fsPath: path,
  path,
  toString: () => pathToFileURL(path).href,
});

/** Gives `missing(name)` for each member that `known` lacks. */
const withRest = (known: any, missing: (name: string) => unknown): any =>
  new Proxy(known, {
    get: (_, name: string) => (name in known ? known[name] : (known[name] = missing(name))),
  });

export function matches(selector: any[], { uri, languageId }: any): boolean {
  return selector.some(({ scheme, language, pattern }) => {
    const extensions = /^\*\*\/\*\.\{(.*)\}$/.exec(pattern ?? "")?.[1]?.split(",");
    return (
      scheme === uri.scheme && (language === languageId || extensions?.includes(uri.path.split(".").at(-1)))
    );
  });
}

export function standIn(folder: string, { isTrusted = true, settings = {} as Record<string, string> } = {}) {
  const events = withRest({}, () => new EventEmitter());
  const withEvents = (known: object) =>
    withRest(known, (name) => (/^on[A-Z]/.test(name) ? events[name].event : undefined));
  const diagnostics = new Map<string, any[]>();
  const providers = new Map<string, { selector: any[]; provider: any }>();
  const commands = new Map<string, () => unknown>();
  const shown: string[] = [];
  const show = async (message: string) => void shown.push(message);
  const workspace = withEvents({
    isTrusted,
    workspaceFolders: [{ uri: uriOf(folder), name: "project", index: 0 }],
    textDocuments: [],
    notebookDocuments: [],
    getConfiguration: () => ({ get: (key: string, otherwise: unknown) => settings[key] ?? otherwise }),
    createFileSystemWatcher: () => withEvents(new Disposable()),
  });
  const languages = {
    match: (selector: any[], document: unknown) => (matches(selector, document) ? 10 : 0),
    createDiagnosticCollection: () => ({
      set: (uri: any, found: any[]) => diagnostics.set(uri.fsPath, found),
      delete: (uri: any) => diagnostics.delete(uri.fsPath),
      dispose: () => diagnostics.clear(),
    }),
  };
  const register = (name: string) => (selector: any[], provider: unknown) => {
    providers.set(name.replace(/^register|Provider$/g, ""), { selector, provider });
    return new Disposable();
  };
  const vscode = {
    ...Object.fromEntries(ONLY_EXTENDED.split(" ").map((name) => [name, plain()])),
    version: "1.101.0",
    env: { appName: "Stand-in", language: "en" },
    Disposable,
    EventEmitter,
    Uri: { file: uriOf, parse: (text: string) => uriOf(fileURLToPath(text)) },
    Range: plain("line", "character", "endLine", "endCharacter"),
    Diagnostic: plain("range", "message", "severity"),
    Hover: plain("contents"),
    MarkdownString: plain("value"),
    DiagnosticSeverity: { Error: 0, Warning: 1, Information: 2, Hint: 3 },
    LogLevel: { Off: 0, Trace: 1, Debug: 2, Info: 3 },
    CodeActionKind: withRest({}, () => ({ append: () => ({}) })),
    CancellationTokenSource: class {
      token = { isCancellationRequested: false, onCancellationRequested: new EventEmitter().event };
    },
    workspace,
    languages: withRest(languages, register),
    commands: {
      registerCommand: (name: string, run: () => unknown) => (commands.set(name, run), new Disposable()),
    },
    window: withEvents({
      tabGroups: withEvents({ all: [] }),
      visibleTextEditors: [],
      createOutputChannel: () => withRest({ logLevel: 3 }, () => () => new Disposable()),
      ...Object.fromEntries(["Error", "Warning", "Information"].map((kind) => [`show${kind}Message`, show])),
    }),
  };

  return {
    vscode,
    events,
    diagnostics,
    providers,
    commands,
    shown,
    /** As if the user had opened the file and changed it to `text`, without saving. */
    open(path: string, languageId: string, text = fs.readFileSync(path, "utf8")) {
      const document = { uri: uriOf(path), languageId, version: 1, getText: () => text };
      workspace.textDocuments.push(document);
      void events.onDidOpenTextDocument.fire(document);
      return document;
    },
    load(file: string) {
      const [module, require] = [{ exports: {} as any }, createRequire(file)];
      const run = new Function("module", "exports", "require", fs.readFileSync(file, "utf8"));
      run(module, module.exports, (name: string) => (name === "vscode" ? vscode : require(name)));
      return module.exports;
    },
  };
}
