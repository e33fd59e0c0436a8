// Just enough of the `vscode` module to start the packed extension where real VS Code is too heavy, as in CI.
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

/** The classes that the client extends or makes, and that no test looks into. */
const EMPTY_CLASSES =
  "CallHierarchyItem CancellationError CodeAction CodeLens CompletionItem Diagnostic DocumentLink InlayHint Range SymbolInformation TypeHierarchyItem";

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

export function standIn(folder: string, { isTrusted = true, settings = {} as Record<string, string> } = {}) {
  const events = withRest({}, () => new EventEmitter());
  const withEvents = (known: object) =>
    withRest(known, (name) => (/^on[A-Z]/.test(name) ? events[name].event : undefined));
  const diagnostics = new Map<string, any[]>();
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
    match: () => 10,
    createDiagnosticCollection: () => ({
      set: (uri: any, found: any[]) => diagnostics.set(uri.fsPath, found),
      delete: (uri: any) => diagnostics.delete(uri.fsPath),
      dispose: () => diagnostics.clear(),
    }),
  };
  const vscode = {
    ...Object.fromEntries(EMPTY_CLASSES.split(" ").map((name) => [name, function () {}])),
    version: "1.101.0",
    env: { appName: "Stand-in", language: "en" },
    Disposable,
    EventEmitter,
    Uri: { file: uriOf, parse: (text: string) => uriOf(fileURLToPath(text)) },
    DiagnosticSeverity: { Error: 0, Warning: 1, Information: 2, Hint: 3 },
    LogLevel: { Off: 0, Trace: 1, Debug: 2, Info: 3 },
    CodeActionKind: withRest({}, () => ({ append: () => ({}) })),
    CancellationTokenSource: class {
      token = { isCancellationRequested: false, onCancellationRequested: new EventEmitter().event };
    },
    workspace,
    languages: withRest(languages, () => () => new Disposable()),
    commands: {
      registerCommand: (name: string, run: () => unknown) => (commands.set(name, run), new Disposable()),
      registerTextEditorCommand: () => new Disposable(),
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
    commands,
    shown,
    open(path: string, languageId: string) {
      workspace.textDocuments.push({
        uri: uriOf(path),
        languageId,
        version: 1,
        getText: () => fs.readFileSync(path, "utf8"),
      });
    },
    load(file: string) {
      const [module, require] = [{ exports: {} as any }, createRequire(file)];
      const run = new Function("module", "exports", "require", fs.readFileSync(file, "utf8"));
      run(module, module.exports, (name: string) => (name === "vscode" ? vscode : require(name)));
      return module.exports;
    },
  };
}
