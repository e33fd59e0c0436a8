import { basename, dirname } from "node:path";
import {
  CodeActionKind,
  DiagnosticTag,
  type CodeAction,
  type CodeActionParams,
  type Command,
  type Connection,
  type Diagnostic,
  type DiagnosticSeverity,
  type Position,
} from "vscode-languageserver";
import { SEVERITIES, type Finding } from "../findings/finding.js";
import { messageWithRemedy } from "../findings/formats/format.js";
import { isUrl } from "../findings/source.js";
import { inReadingOrder } from "../findings/verdict.js";
import { joined } from "../findings/wording.js";
import { appendTo, groupBy } from "../json/collections.js";
import type { EditorClient } from "./protocol/client.js";
import type { Analysis } from "./workspace/analysis.js";
import { pathOfUri, type Documents } from "./workspace/documents.js";

const UNUSED = ["unused-rule", "oas3-unused-component"];

/** The command behind a quick fix, for a client that takes only commands. Its argument is the edit. */
export const APPLY_FIX = "ebnfOpenapi.applyFix";

export interface ProjectFindings {
  readonly analysis: Analysis;
  readonly findings: readonly Finding[];
}

function isBefore(a: Position, b: Position): boolean {
  return a.line < b.line || (a.line === b.line && a.character < b.character);
}

/** Shows findings in the editor, and offers their fixes. */
export class Diagnostics {
  /** The findings of each file, by its real path. */
  #findings = new Map<string, Finding[]>();
  /** The diagnostics last sent for each URI, with a stamp of the text that they are about. */
  #sent = new Map<string, string>();

  constructor(
    private readonly connection: Connection,
    private readonly documents: Documents,
    private readonly client: EditorClient,
  ) {}

  /**
   * Replaces all the findings that are shown. An edited document is sent its own even if they have not
   * changed.
   */
  publish(projects: readonly ProjectFindings[]): void {
    const { documents } = this;
    this.#findings = this.#byFile(projects);
    const closed = [...this.#findings.keys()]
      .filter((path) => !documents.open.has(path))
      .map((path) => ({ path, uri: documents.uriOf(path), text: undefined, version: undefined, stamp: "" }));
    const sent = new Map<string, string>();
    for (const { path, uri, text, version, stamp } of [...documents.buffers.values(), ...closed]) {
      // A second buffer of one file gets no findings if it holds other text than the one that was checked.
      const findings = text === documents.open.get(path)?.text ? this.#findings.get(path) : undefined;
      const diagnostics = (findings ?? []).map((found) => this.#diagnosticOf(found));
      sent.set(uri, stamp + JSON.stringify(diagnostics));
      if (sent.get(uri) !== this.#sent.get(uri)) this.#send(uri, diagnostics, version);
    }
    // An old URI is cleared only if no current URI names its file, since some editors take both spellings for
    // the same.
    const paths = new Set([...sent.keys()].map(pathOfUri));
    for (const uri of this.#sent.keys()) if (!paths.has(pathOfUri(uri))) this.#send(uri, []);
    this.#sent = sent;
  }

  /**
   * Groups findings by file, each once. In a shared file, one that does not hold in all projects names those
   * where it does.
   */
  #byFile(projects: readonly ProjectFindings[]): Map<string, Finding[]> {
    const all = projects.flatMap(({ analysis, findings }) =>
      inReadingOrder(findings).map((found) => ({
        analysis,
        found,
        path: this.documents.realPathOf(found.span.source),
      })),
    );
    const byFile = new Map<string, Finding[]>();
    // Equal findings are grouped, since a rule that is spread into others has the same finding in each.
    const alike = groupBy(all, ({ found: { code, severity, span, message }, path }) =>
      [path, span.start, span.end, code, severity, message].join(" "),
    );
    for (const group of alike.values()) {
      const [{ found, path }] = group;
      const own = new Set(group.map(({ analysis }) => analysis));
      const isInAll = projects.every(({ analysis }) => own.has(analysis) || !analysis.names(path));
      const names = Array.from(own, ({ root }) => `${basename(dirname(root.path))}/${basename(root.path)}`);
      appendTo(
        byFile,
        path,
        isInAll ? found : { ...found, message: `With ${joined(names, "and")}: ${found.message}` },
      );
    }
    return byFile;
  }

  quickFixes({ textDocument, range, context: { only } }: CodeActionParams): (CodeAction | Command)[] {
    if (only && !only.some((kind) => kind === CodeActionKind.QuickFix || kind === CodeActionKind.Empty))
      return [];
    const { codeActionLiteralSupport, isPreferredSupport } =
      this.client.capabilities.textDocument?.codeAction ?? {};
    const actions = (this.#findings.get(this.documents.use(textDocument.uri)) ?? []).flatMap((found) => {
      const diagnostic = this.#diagnosticOf(found);
      if (isBefore(range.end, diagnostic.range.start) || isBefore(diagnostic.range.end, range.start))
        return [];
      return (found.fixes ?? []).map((fix, at): CodeAction => ({
        title: fix.title,
        kind: CodeActionKind.QuickFix,
        diagnostics: [diagnostic],
        ...(isPreferredSupport && { isPreferred: at === 0 }),
        edit: this.client.workspaceEdit([fix]),
      }));
    });
    const distinct = [...new Map(actions.map((action) => [JSON.stringify(action.edit), action])).values()];
    return codeActionLiteralSupport
      ? distinct
      : distinct.map(({ title, edit }) => ({ title, command: APPLY_FIX, arguments: [edit] }));
  }

  #send(uri: string, diagnostics: Diagnostic[], version?: number): void {
    this.connection.sendDiagnostics({ uri, version, diagnostics }).catch(() => undefined);
  }

  #diagnosticOf(found: Finding): Diagnostic {
    const { code, severity, span, rule } = found;
    const { codeDescriptionSupport, tagSupport } =
      this.client.capabilities.textDocument?.publishDiagnostics ?? {};
    return {
      range: this.documents.rangeOf(span),
      severity: (SEVERITIES.indexOf(severity) + 1) as DiagnosticSeverity,
      code,
      source: "ebnf-openapi",
      message: messageWithRemedy(found),
      ...(codeDescriptionSupport && rule?.url && isUrl(rule.url) && { codeDescription: { href: rule.url } }),
      ...(tagSupport && UNUSED.includes(code) && { tags: [DiagnosticTag.Unnecessary] }),
    };
  }
}
