import { LanguageClient } from "vscode-languageclient/node";

const DICTIONARIES = ["file", "untitled"].map((scheme) => ({ scheme, language: "ebnf-openapi" }));

/** Only the server knows which YAML and JSON files are a project's overlays and config. It passes over the others. */
const SOURCES = [...DICTIONARIES, { scheme: "file", pattern: "**/*.{yaml,yml,json}" }];

/** Any other feature, such as formatting, would compete with the extensions for YAML and JSON. */
const FOR_ALL_SOURCES = ["didOpen", "didChange", "didClose", "codeAction"].map(
  (name) => `textDocument/${name}`,
);

export class DictionaryClient extends LanguageClient {
  /** `server` is a `cli.cjs`. It runs on VS Code's own Node, so that none needs to be installed. */
  constructor(server, { trusted, outputChannel, fileEvents }) {
    super(
      "ebnfOpenapi",
      "ebnf-openapi",
      {
        command: process.execPath,
        args: [server, "lsp", "--stdio"],
        options: { env: { ...process.env, ELECTRON_RUN_AS_NODE: "1" } },
      },
      {
        documentSelector: DICTIONARIES,
        initializationOptions: { trusted },
        synchronize: { fileEvents },
        outputChannel,
      },
    );
  }

  registerFeature(feature) {
    if (FOR_ALL_SOURCES.includes(feature.registrationType?.method)) {
      const initialize = feature.initialize.bind(feature);
      feature.initialize = (capabilities) => initialize(capabilities, SOURCES);
    }
    super.registerFeature(feature);
  }
}
