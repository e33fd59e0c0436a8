import fc from "fast-check";
import { expect, test } from "vitest";
import { parseFile } from "../../src/dictionary/syntax/parse.js";
import type { Finding } from "../../src/findings/finding.js";
import { Excerpts } from "../../src/lsp/workspace/excerpt.js";
import { quickFindings } from "../../src/lsp/workspace/quick-findings.js";
import { compileStage, readAll } from "../../src/project/pipeline/stages.js";
import { loadProject } from "../../src/project/project.js";
import { ROOT } from "../support/scratch.js";
import { QUIET, startEditor } from "./editor.js";

const RUNS = Number(process.env.RUNS ?? 60);
/** Another project to edit at random, such as one that `import` wrote. */
const PROJECT = process.env.PROJECT;
const TYPED = [
  "",
  "x",
  " + nowhere",
  " [ a: string ]",
  ";",
  " | null",
  "\n",
  " (* @constraint minimum=z *)",
  "(",
  "\nnew = 1 ;\n",
];

const isError = ({ severity }: Finding) => severity === "error";
const label = ({ code, span, message }: Finding) => `${code} ${span.source.path}:${span.start} ${message}`;

test.each(
  PROJECT ? [PROJECT] : ["print-and-mail", "integration-platform"].map((name) => `${ROOT}/examples/${name}`),
)(
  "after a random edit of %s, an excerpt gives no finding that the whole does not, and every syntax error",
  async (cwd) => {
    const project = await loadProject({ cwd });
    const before = (await readAll(project.dictionaries, project)).value.map(({ source }) => source);
    const excerpts = new Excerpts(PROJECT ? undefined : 1500);
    const edits = fc.tuple(fc.noBias(fc.nat()), fc.noBias(fc.nat()), fc.nat(6), fc.constantFrom(...TYPED));
    let seen = 0;
    for (const [file, place, deleted, typed] of fc.sample(edits, { seed: 1, numRuns: RUNS })) {
      const now = before.map((source, index) => {
        if (index !== file % before.length) return source;
        const at = place % source.text.length;
        return { ...source, text: source.text.slice(0, at) + typed + source.text.slice(at + deleted) };
      });
      const quick = await quickFindings(excerpts, [before, now], project);
      if (!quick) continue;
      const { findings: whole } = await compileStage(now, project, { keepsGoing: true, checksOnly: true });
      // An undefined name is reported at its first use, and the excerpt may lack that one.
      const isTrue = (found: Finding) =>
        whole.some((other) =>
          found.code === "undefined-rule" ? other.message === found.message : label(other) === label(found),
        );
      expect(
        quick.fresh.filter((found) => !isTrue(found)).map(label),
        `${typed} at ${place % before[file % before.length]!.text.length}`,
      ).toEqual([]);
      const ofParser = now.flatMap((source, at) => (source === before[at] ? [] : parseFile(source).findings));
      expect(quick.fresh.map(label)).toEqual(expect.arrayContaining(ofParser.filter(isError).map(label)));
      seen += quick.fresh.length;
    }
    expect(seen).toBeGreaterThan(RUNS / 5);
  },
  3_600_000,
);

test("in a large dictionary, findings come and go as in a small one", async () => {
  const filler = Array.from(
    { length: 400 },
    (_, at) => `(* ${"Words. ".repeat(120)}@reserved *)\nfiller${at} = string ;\n`,
  );
  const rest = `(* Endpoint: POST /orders *)\norder = sku + ...address - floor ;\n${filler.join("").replaceAll("@reserved", "\n@reserved")}`;
  const editor = await startEditor({
    "ebnf-openapi.yaml": `dictionary: [parts.ebnf, api.ebnf]\n${QUIET}`,
    "api.ebnf": rest,
  });
  const errors = (name: string) => () =>
    editor.findings(name)?.filter((each) => /^(undefined-rule|syntax|bad-spread|unknown-field)/.test(each));
  const parts = "sku = string ;\naddress = city: string + floor: integer ;\n";
  editor.type("parts.ebnf", parts);
  await editor.eventually(errors("parts.ebnf")).toEqual([]);

  editor.type("parts.ebnf", parts.replace("sku = string", "sku = strin┆g2"));
  await editor.eventually(errors("parts.ebnf")).toEqual(["undefined-rule:1 string2"]);
  const [fix] = await editor.ask("codeAction");
  expect(editor.applied(fix.edit)).toEqual({ "parts.ebnf": parts });

  editor.type("parts.ebnf", parts.replace("sku", "code"));
  await editor.eventually(errors("api.ebnf")).toEqual(["undefined-rule:2 sku"]);

  // This edit breaks a rule elsewhere without renaming any, which only the whole dictionary shows.
  editor.type("parts.ebnf", parts.replace("floor", "level"));
  await editor
    .eventually(() =>
      editor
        .findings("api.ebnf")
        ?.filter((each) => /floor|sku/.test(each))
        .map((each) => each.split(" ")[1]),
    )
    .toEqual(["floor"]);
});
