// Our own requests, by which an editor previews and builds a project. See docs/language-server.md.
import type { TextDocumentIdentifier } from "vscode-languageserver";
import { rulesNamedBy, type Endpoint } from "../../dictionary/model.js";
import { lineSpan, positionAt } from "../../findings/source.js";
import { ruleAnchor } from "../../site/endpoints.js";
import { DICTIONARY_FILE } from "../../site/page.js";
import { requestLine } from "../../spec/routes.js";
import { Worker } from "../background/worker.js";
import { namesOf, rulesIn } from "../names.js";
import { cursorAt, type Cursor, type DocumentPlace, type Session } from "../session.js";
import { areCurrent } from "../workspace/reads.js";
import type { BuiltPreview } from "./pages.js";

const IDLE_MS = 120_000;
/** How often to check whether the preview is stale, which is also the least time between two builds. */
const POLL_MS = 300;

interface PreviewParams extends DocumentPlace {
  readonly page: string;
}

/** The endpoint whose comment has the cursor; else the rule at or below the cursor, and its endpoint. */
function partAt({ source, offset, dictionary }: Cursor): { rule?: string; endpoint?: Endpoint } {
  const endpoints = dictionary?.endpoints ?? [];
  const comment = namesOf(source).comments.find(({ start, end }) => start <= offset && offset <= end);
  const inComment = endpoints.filter(
    ({ span }) =>
      comment && span.source.path === source.path && comment.start <= span.start && span.end <= comment.end,
  );
  const own = inComment.findLast(({ span }) => span.start <= offset) ?? inComment[0];
  if (own) return { endpoint: own, rule: rulesNamedBy(own)[0] };
  const line = lineSpan(source, positionAt(source, offset).line);
  const near = rulesIn(source).filter(({ statement }) => statement && statement.span.end > line.start);
  const rule = (near.findLast(({ span }) => span.start <= offset) ?? near[0])?.name;
  const user = endpoints.find((one) => rule !== undefined && rulesNamedBy(one).includes(rule));
  return { rule, endpoint: endpoints.find((one) => rule !== undefined && one.rule === rule) ?? user };
}

export function servePreviews(session: Session): void {
  const { connection, documents, projects } = session;
  const worker = new Worker("pages", IDLE_MS);
  let anchors: BuiltPreview["anchors"];
  let polling: NodeJS.Timeout | undefined;

  function tellWhenStale({ stamps }: BuiltPreview): void {
    clearInterval(polling);
    polling = setInterval(() => {
      if (areCurrent(stamps, documents.open)) return;
      clearInterval(polling);
      connection.sendNotification("ebnfOpenapi/previewStale").catch(() => undefined);
    }, POLL_MS).unref();
  }

  connection.onRequest("ebnfOpenapi/preview", async ({ textDocument, page }: PreviewParams) => {
    const [analysis] = await projects.of(documents.use(textDocument.uri));
    const built = analysis && (await worker.run({ root: analysis.root, open: documents.open, page }));
    if (!built) return null;
    anchors = built.anchors ?? anchors;
    tellWhenStale(built);
    return { project: documents.uriOf(analysis.root.path), html: built.html, errors: built.errors };
  });

  connection.onRequest("ebnfOpenapi/previewPlace", async (params: PreviewParams) => {
    const cursor = await cursorAt(session, params);
    if (!cursor) return null;
    const { rule, endpoint } = partAt(cursor);
    const anchor =
      params.page === DICTIONARY_FILE
        ? rule && ruleAnchor(rule)
        : endpoint && anchors?.get(requestLine(endpoint));
    return { project: documents.uriOf(cursor.analysis.root.path), anchor: anchor || undefined };
  });

  connection.onRequest(
    "ebnfOpenapi/configs",
    async ({ textDocument }: { textDocument?: TextDocumentIdentifier }) => {
      await projects.configs.search();
      const own = textDocument ? await projects.of(documents.use(textDocument.uri)) : [];
      const paths = own.flatMap(({ root }) => (root.isConfig ? root.path : []));
      return (paths.length > 0 ? paths : projects.configs.all()).map((path) => documents.uriOf(path));
    },
  );
}
