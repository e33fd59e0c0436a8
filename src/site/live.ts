// The pages as `docs --serve` gives them: each with a script that listens for the next build.
import { createHash } from "node:crypto";
import { markup } from "./html.js";
import { DICTIONARY_FILE, pageText, REFERENCE_FILE, type Page } from "./page.js";

/** The message that `browser/live.js` gets after each build. */
export interface LiveStatus {
  /** A hash of the pages. An open page with another hash reloads itself. */
  readonly version: string;
  readonly failed: boolean;
  readonly title: string;
  /** The findings as text. */
  readonly text: string;
}

const WAITING = markup`<main><p style="padding:20px">The page appears here once the project builds.</p></main>`;
const PLACEHOLDERS = ([REFERENCE_FILE, DICTIONARY_FILE] as const).map((file): Page => ({
  file,
  title: "ebnf-openapi",
  body: WAITING,
  assets: [],
}));

function liveText(page: Page, version: string): string {
  const panel = markup`<details id="page.findings" class="findings" data-version="${version}" hidden>
    <summary></summary><pre tabindex="0"></pre></details>`;
  return pageText({
    ...page,
    body: markup`${page.body}${panel}`,
    assets: [...page.assets, "live.css", "live.js"],
    allows: ["connect-src 'self'"],
  });
}

/** The last good pages, and the findings of the last build. */
export class LiveSite {
  status: LiveStatus = { version: "", failed: false, title: "", text: "" };
  #texts = new Map<string, string>(PLACEHOLDERS.map((page) => [page.file, liveText(page, "")]));

  textOf(file: string): string | undefined {
    return this.#texts.get(file);
  }

  /** Takes the outcome of a build. Without `pages` it has failed, and the earlier ones stay. */
  update(pages: readonly Page[] | undefined, summary: string, text: string): void {
    const hash = pages?.reduce(
      (sum, { title, body, brand }) => sum.update(JSON.stringify([title, brand])).update(body.text),
      createHash("sha256"),
    );
    const version = hash?.digest("hex") ?? this.status.version;
    if (pages) this.#texts = new Map(pages.map((page) => [page.file, liveText(page, version)]));
    const title = pages || version === "" ? summary : `${summary}. This is the last page that built.`;
    this.status = { version, failed: !pages, title, text };
  }
}
