import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { writeDocument } from "../../src/json/write.js";
import { seededIntegers } from "../../src/schema/sampling/random.js";
import { buildSite } from "../../src/site/site.js";
import { OPENAPI_3 } from "../../src/spec/version.js";
import { compile } from "../support/compile.js";
import { ROOT } from "../support/scratch.js";

const RUNS = Number(process.env.RUNS ?? 600);

const read = (file: string) => readFileSync(join(ROOT, file), "utf8");

/** The manual's snippets, which between them use every form and annotation. */
const SNIPPETS = ["language", "annotations", "endpoints", "messages"].flatMap((page) =>
  Array.from(read(`docs/${page}.md`).matchAll(/```ebnf\n(.*?)```/gs), ([, text]) => text!),
);
const EXAMPLE = read("examples/print-and-mail/api.ebnf");

const PIECES = [
  ..."()[]{}<>|+,;=:\"'@*-?\\\n\t0é名😀\u0000\ud800",
  ...[
    "(*",
    "*)",
    "...",
    "1:n",
    "null",
    "any",
    "object",
    "__proto__",
    "constructor",
    "1e999",
    "9".repeat(30),
    "-1",
  ],
  ...["header", "query", "path", "body", '"text/csv":', "map<any>", "...map<any>", "partial<user>", "- id"],
  ...["@example {", "@example 1", "@title", "@x-a []", "@style deepObject", "@security none"],
  ...["@closed", "@case snake", "@deprecated", "@hint static [", "@hint random_int 1 3", "@hint faker date"],
  ...["@constraint uniqueItems=true", "@constraint minItems=999999999", "@constraint multipleOf=1e-320"],
  ...["@constraint pattern=(a*)*b{9}", "@constraint default={}", "@constraint format=constructor"],
  ...[
    "single_field_wrapper",
    "named_wrapper_oneof",
    "transparent_oneof_grouping",
    "discriminated_oneof k",
    "bare_oneof",
  ].map((role) => `(* @structural ${role} *)`),
  ...["(* Endpoint: GET /{k} *)", "(* Webhook: __proto__ *)", "\n@request none\n", "\n@response 2XX shop\n"],
];

function mutate(text: string, next: (low: number, high: number) => number): string {
  const parts = text.split(/(\w+|\n)/);
  const anyOf = (options: string[]) => options[next(0, options.length - 1)]!;
  const word = () => anyOf(parts.filter((part) => /^\w/.test(part)));
  const at = next(0, parts.length - 1);
  const edits = [
    () => parts.splice(at, next(1, 4)),
    () => parts.splice(at, 0, anyOf(PIECES)),
    () => parts.splice(at, 0, ` ${anyOf(PIECES)} `),
    () => parts.splice(at, 0, ...parts.slice(next(0, at), at)),
    () => parts.splice(at),
    // These mostly keep the syntax whole, and so reach the later stages.
    () => parts.splice(at | 1, 1, word()),
    () => parts.splice(at, 1, parts[at]!.replace(";", `; (* ${anyOf(PIECES).replace(/\(\*|\*\)/g, "")} *)`)),
    () => parts.splice(at, 1, parts[at]!.replace(/[+|]/, anyOf(["+", "|", "+ ...", `| ${word()} |`]))),
  ];
  edits[next(0, edits.length - 1)]!();
  return parts.join("");
}

test(
  "no mutation of a dictionary crashes the compiler or the pages, and every finding lies in its file",
  { timeout: 0 },
  async () => {
    let built = 0;
    for (let run = 0; run < RUNS; run++) {
      const next = seededIntegers(`run ${run}`);
      let text = next(0, 15) === 0 ? EXAMPLE : SNIPPETS[next(0, SNIPPETS.length - 1)]!;
      for (let edits = next(1, 3); edits > 0; edits--) text = mutate(text, next);
      let dictionary: any;
      const options = {
        onDictionary: (model) => (dictionary = model),
        version: OPENAPI_3[run % 4] ?? "3.0",
        closed: run % 5 === 0,
        undefinedIsString: run % 3 > 0,
      };
      const { findings, root, compiled } = await compile(text, options).catch((error) =>
        expect.fail(`${error.stack}\n${text}`),
      );
      const outside = findings.filter(
        ({ span }) => !(span.start >= 0 && span.start <= span.end && span.end <= text.length),
      );
      expect(outside, text).toEqual([]);
      expect(root !== undefined || findings.some(({ severity }) => severity === "error"), text).toBe(true);
      if (root) expect(() => buildSite(dictionary, compiled.spec), text).not.toThrow();
      // An editor's compile goes on after errors, and must lose none of them.
      const further = await compile(text, { ...options, keepsGoing: true }).catch((error) =>
        expect.fail(`${error.stack}\n${text}`),
      );
      const places = (all: typeof findings) => all.map(({ code, span }) => `${code} ${span.start}`);
      expect(places(further.findings), text).toEqual(
        root ? places(findings) : expect.arrayContaining(places(findings)),
      );
      if (root) built += Number(JSON.parse(writeDocument(root, "json")).openapi !== undefined);
    }
    expect(built).toBeGreaterThan(RUNS / 5);
  },
);
