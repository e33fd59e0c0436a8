import {
  CodeActionKind,
  DiagnosticTag,
  type CodeAction,
  type CodeActionParams,
  type Connection,
  type Diagnostic,
  type DiagnosticSeverity,
  type Position,
} from "vscode-languageserver";
import { SEVERITIES, type Finding } from "../findings/finding.js";
import { messageWithRemedy } from "../findings/formats/format.js";
import { isUrl } from "../findings/source.js";
import { inReadingOrder } from "../findings/verdict.js";
import { groupBy } from "../json/collections.js";
import { pathOfUri, type Documents } from "./workspace/documents.js";

const UNUSED = ["unused-rule", "oas3-unused-component"];

function isBefore(a: Position, b: Position): boolean {
  return a.line < b.line || (a.line === b.line && a.character < b.character);
}

/** Shows findings in the editor, and offers their fixes. */
export class Diagnostics {
  #findings = new Map<string, Finding[]>();
  /** What each URI was last sent, with the stamp of its text. */
  #sent = new Map<string, string>();

  constructor(
    private readonly connection: Connection,
    private readonly documents: Documents,
  ) {}

  /** Replaces all that is shown. An edited document hears even that nothing has changed. */
  publish(findings: readonly Finding[]): void {
    const { documents } = this;
    this.#findings = groupBy(inReadingOrder(findings), ({ span }) => span.source.path);
    const sent = new Map<string, string>();
    for (const path of new Set([...documents.open.keys(), ...this.#findings.keys()])) {
      const { version, stamp } = documents.open.get(path) ?? {};
      const uri = documents.uriOf(path);
      const all = (this.#findings.get(path) ?? []).map((found) => this.#diagnosticOf(found));
      // A rule that is spread into several others has the same finding in each.
      const distinct = new Map(all.map((diagnostic) => [JSON.stringify(diagnostic), diagnostic]));
      sent.set(uri, [stamp, ...distinct.keys()].join());
      if (sent.get(uri) !== this.#sent.get(uri)) this.#send(uri, [...distinct.values()], version);
    }
    // One file may have had another spelling of its URI, which some editors take for the same.
    const paths = new Set([...sent.keys()].map(pathOfUri));
    for (const uri of this.#sent.keys()) if (!paths.has(pathOfUri(uri))) this.#send(uri, []);
    this.#sent = sent;
  }

  quickFixes({ textDocument, range, context: { only } }: CodeActionParams): CodeAction[] {
    if (only && !only.includes(CodeActionKind.QuickFix)) return [];
    const actions = (this.#findings.get(pathOfUri(textDocument.uri)) ?? []).flatMap((found) => {
      const diagnostic = this.#diagnosticOf(found);
      if (isBefore(range.end, diagnostic.range.start) || isBefore(diagnostic.range.end, range.start))
        return [];
      return (found.fixes ?? []).map((fix, at): CodeAction => ({
        title: fix.title,
        kind: CodeActionKind.QuickFix,
        diagnostics: [diagnostic],
        isPreferred: at === 0,
        edit: { changes: { [this.documents.uriOf(fix.span.source.path)]: [this.documents.editOf(fix)] } },
      }));
    });
    return [...new Map(actions.map((action) => [JSON.stringify(action.edit), action])).values()];
  }

  #send(uri: string, diagnostics: Diagnostic[], version?: number): void {
    this.connection.sendDiagnostics({ uri, version, diagnostics }).catch(() => undefined);
  }

  #diagnosticOf(found: Finding): Diagnostic {
    const { code, severity, span, rule } = found;
    return {
      range: this.documents.rangeOf(span),
      severity: (SEVERITIES.indexOf(severity) + 1) as DiagnosticSeverity,
      code,
      source: "ebnf-openapi",
      message: messageWithRemedy(found),
      ...(rule?.url && isUrl(rule.url) && { codeDescription: { href: rule.url } }),
      ...(UNUSED.includes(code) && { tags: [DiagnosticTag.Unnecessary] }),
    };
  }
}
