import { LanguageClient, LSPErrorCodes } from "vscode-languageclient/node";

const DICTIONARIES = ["file", "untitled"].map((scheme) => ({ scheme, language: "ebnf-openapi" }));

/** Only the server knows which YAML and JSON files are a project's overlays and config. It passes over the others. */
const SOURCES = [...DICTIONARIES, { scheme: "file", pattern: "**/*.{yaml,yml,json}" }];

/** Any other feature, such as formatting, would compete with the extensions for YAML and JSON. */
const FOR_ALL_SOURCES = ["didOpen", "didChange", "didClose", "codeAction", "definition"].map(
  (name) => `textDocument/${name}`,
);

/** The environment in which VS Code's own program runs as Node, so that none needs to be installed. */
export const AS_NODE = { ...process.env, ELECTRON_RUN_AS_NODE: "1" };

export class DictionaryClient extends LanguageClient {
  /** `server` is a `cli.cjs`. */
  constructor(server, { trusted, outputChannel, fileEvents }) {
    super(
      "ebnfOpenapi",
      "ebnf-openapi",
      { command: process.execPath, args: [server, "lsp", "--stdio"], options: { env: AS_NODE } },
      {
        documentSelector: DICTIONARIES,
        initializationOptions: { trusted },
        synchronize: { fileEvents },
        outputChannel,
      },
    );
  }

  /** The library would report a rename that an edit has overtaken as "No result". */
  handleFailedRequest(type, token, error, ...rest) {
    if (type.method === "textDocument/rename" && error?.code === LSPErrorCodes.ContentModified) throw error;
    return super.handleFailedRequest(type, token, error, ...rest);
  }

  registerFeature(feature) {
    if (FOR_ALL_SOURCES.includes(feature.registrationType?.method)) {
      const initialize = feature.initialize.bind(feature);
      feature.initialize = (capabilities) => initialize(capabilities, SOURCES);
    }
    super.registerFeature(feature);
  }
}
