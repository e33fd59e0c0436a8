import { CannotRun } from "../../findings/cannot-run.js";
import { codePage, type CodePage } from "../../findings/code-page.js";
import { CODES } from "../../findings/codes.js";
import { nearest } from "../../findings/nearest.js";
import { findRuleset } from "../../project/config/ruleset.js";
import { breaksSpec } from "../../project/config/severity.js";
import { buildProject } from "../../project/pipeline/pipeline.js";
import { loadProject, type Project, type ProjectOptions } from "../../project/project.js";
import { report } from "../report.js";
import { print, printableLines, say } from "../terminal.js";
import { explainPart } from "./part.js";

/** The keys of a spec's root: the only pointers that could be taken for a code. */
const ROOT_KEY = /^(openapi|info|servers|paths|webhooks|components|security|tags|externalDocs|x-.*)$/;

export async function explain(subject: string, options: ProjectOptions): Promise<void> {
  if (/^[\w$-]+$/.test(subject) && !ROOT_KEY.test(subject)) return print(await explainCode(subject, options));

  const { value: spec, findings } = await buildProject(await loadProject(options), { through: "merge" });
  if (spec) return print(explainPart(spec, subject));
  report(findings.filter(breaksSpec), { format: "pretty", failSeverity: "error" });
  say("There is no spec to explain until these are mended.");
}

/** One of our codes, or else a rule of the project's ruleset. */
async function explainCode(code: string, options: ProjectOptions): Promise<string> {
  const own = new Map<string, CodePage>(Object.entries(CODES));
  const pages = own.has(code) ? own : new Map([...own, ...(await rulePages(await loadProject(options)))]);
  const page = pages.get(code);
  if (page) return printableLines(codePage(code, page));
  const meant = nearest(code, pages.keys());
  const help = meant
    ? `Did you mean ${meant}?`
    : `For a part of the spec give its pointer, such as /components/schemas/${code}.`;
  throw new CannotRun(`No finding code or lint rule is named \`${code}\`. ${help}`);
}

async function rulePages(project: Project): Promise<Map<string, CodePage>> {
  const { describeRules } = await import("../../lint/describe-rules.js");
  return describeRules({ ...project, ruleset: await findRuleset(project), documentPath: project.output });
}
