import type { Dictionary } from "../../dictionary/dictionary.js";
import type { Endpoint } from "../../dictionary/model.js";
import { CannotRun } from "../../findings/cannot-run.js";
import { codePage, type CodePage } from "../../findings/code-page.js";
import { CODES } from "../../findings/codes.js";
import { nearest } from "../../findings/nearest.js";
import type { Spec } from "../../json/origins.js";
import { findRuleset } from "../../project/config/ruleset.js";
import { breaksSpec } from "../../project/config/severity.js";
import { buildProject } from "../../project/pipeline/pipeline.js";
import { loadProject, type Project, type ProjectOptions } from "../../project/project.js";
import { report } from "../report.js";
import { print, printableLines, say } from "../terminal.js";
import { explainPart } from "./part.js";
import { findTypedPointer, REQUEST_LINE } from "./typed-pointer.js";

/** Matches the start of a JSON pointer into the spec. Anything else may be a lint rule's name. */
const POINTER_START =
  /^(?:[/#]|\$\.|(?:openapi|info|servers|paths|webhooks|components|security|tags|externalDocs)(?:[/.]|$))/;

const PLAIN_NOTE =
  "This is the plain form, which overlays address. The written spec says the same in another.";

export async function explain(subject: string, options: ProjectOptions): Promise<void> {
  if (!POINTER_START.test(subject) && !REQUEST_LINE.test(subject)) {
    const pages = await pagesFor(subject, options);
    const page = pages.get(subject);
    if (page) return print(printableLines(codePage(subject, page)));
    if (!/^x-|[/.#]/.test(subject)) throw unknownCode(subject, pages.keys());
  }

  const project = await loadProject(options);
  let endpoints: readonly Endpoint[] = [];
  const onDictionary = (dictionary: Dictionary): void => void (endpoints = dictionary.endpoints);
  const { value: spec, findings } = await buildProject(project, { through: "merge", onDictionary });
  const has = ({ root }: Spec): boolean => findTypedPointer(root, subject).rest.length === 0;
  // If the written spec lacks the part, the spec as overlays see it is searched, since overlays and
  // `validate` name its parts.
  const plain =
    spec && !has(spec) && (await buildProject(project, { through: "merge", plainForms: true })).value;
  if (plain && has(plain)) return print(`${explainPart(plain, subject, endpoints)}\n${PLAIN_NOTE}\n`);
  if (spec) return print(explainPart(spec, subject, endpoints));
  report(findings.filter(breaksSpec), { format: "pretty", failSeverity: "error" });
  say("There is no spec to explain until these are mended.");
}

/** The pages for our finding codes and, unless `code` is one, for the rules of the project's ruleset. */
async function pagesFor(code: string, options: ProjectOptions): Promise<Map<string, CodePage>> {
  const own = new Map<string, CodePage>(Object.entries(CODES));
  return own.has(code) ? own : new Map([...own, ...(await rulePages(await loadProject(options)))]);
}

function unknownCode(code: string, known: Iterable<string>): CannotRun {
  const meant = nearest(code, known);
  const help = meant
    ? `Did you mean ${meant}?`
    : `For a part of the spec give its pointer, such as /components/schemas/${code}.`;
  return new CannotRun(`No finding code or lint rule is named \`${code}\`. ${help}`);
}

async function rulePages(project: Project): Promise<Map<string, CodePage>> {
  const { describeRules } = await import("../../lint/describe-rules.js");
  return describeRules({ ...project, ruleset: await findRuleset(project), documentPath: project.output });
}
