import { isCannotRun, messageOf } from "../../findings/cannot-run.js";
import type { Finding } from "../../findings/finding.js";
import { pretty } from "../../findings/formats/pretty.js";
import { inReadingOrder } from "../../findings/verdict.js";
import type { ReadSource } from "../../io/host.js";
import { loadProject } from "../../project/project.js";
import { LiveSite } from "../../site/live.js";
import { STOP_SIGNALS } from "../output.js";
import { summaryOf } from "../report.js";
import { EXIT, say } from "../terminal.js";
import { watchInputs } from "../watch.js";
import { buildPages, type DocsRequest } from "./run.js";
import { PageServer } from "./server.js";

/** The most findings that a served page shows. The terminal has them all. */
const MOST_SHOWN = 200;

function findingsText(findings: readonly Finding[], { failSeverity }: DocsRequest): string {
  const ordered = inReadingOrder(findings);
  const errorsFirst = [true, false].flatMap((wanted) =>
    ordered.filter(({ severity }) => (severity === "error") === wanted),
  );
  const text = pretty(errorsFirst.slice(0, MOST_SHOWN), { cwd: process.cwd(), colour: false, failSeverity });
  return findings.length > MOST_SHOWN
    ? `${text}\nThe terminal shows the other ${findings.length - MOST_SHOWN}.`
    : text;
}

async function renew(site: LiveSite, request: DocsRequest, read: ReadSource): Promise<void> {
  try {
    const { value: pages, findings } = await buildPages(await loadProject({ ...request, read }), request);
    site.update(pages, summaryOf(findings), findingsText(findings, request));
  } catch (error) {
    const text = findingsText(isCannotRun(error) ? error.findings : [], request);
    site.update(undefined, "The build could not run", `${text}\n${messageOf(error)}`.trimStart());
    throw error;
  }
}

/** Serves the pages, and rebuilds them after each change, until a signal stops it. */
export async function serveDocs(request: DocsRequest, port: number): Promise<void> {
  const site = new LiveSite();
  const server = new PageServer(site);
  const address = await server.listen(port);
  const stopping = new AbortController();
  // The first signal stops the server. A second finds no listener, and so kills a build that is still
  // running.
  for (const signal of STOP_SIGNALS) process.once(signal, () => stopping.abort());
  let isFirst = true;
  const work = (read: ReadSource): Promise<void> =>
    renew(site, request, read).finally(() => {
      server.announce();
      if (isFirst) say(`Serving ${address} and ${address}dictionary.html`);
      isFirst = false;
    });
  await watchInputs(work, request, stopping.signal);
  server.close();
  // The exit code is reset, since the findings of an earlier build are no reason to fail now.
  process.exitCode = EXIT.done;
}
