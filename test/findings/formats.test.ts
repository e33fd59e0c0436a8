import { XMLParser, XMLValidator } from "fast-xml-parser";
import { describe, expect, test } from "vitest";
import { FORMATS } from "../../src/findings/formats/index.js";

const context = { cwd: "/project", colour: false, failSeverity: "error" };
const format = (name, findings, more = {}) => FORMATS[name](findings, { ...context, ...more });

/** A finding at the part of `marked` between « and ». */
function found(marked, { file = "/project/api.ebnf", ...rest } = {}) {
  const source = { path: file, text: marked.replace(/[«»]/g, "") };
  const span = { source, start: marked.indexOf("«"), end: marked.indexOf("»") - 1 };
  return { code: "a-code", severity: "error", message: "Wrong.", span, path: [], ...rest };
}

const typical = found("a = b ;\nb = «c» ;\n", { remedy: "Mend it.", path: ["paths", "/a", 0] });

describe("pretty", () => {
  test("shows the place, the line, the pointer and the remedy", () => {
    expect(format("pretty", [typical, found("«a»", { severity: "warn" })]).split("\n")).toEqual([
      "api.ebnf:2:5: error a-code: Wrong.",
      "   2 | b = c ;",
      "     |     ^",
      "     = at /paths/~1a/0",
      "     = Mend it.",
      "",
      "api.ebnf:1:1: warning a-code: Wrong.",
      "   1 | a",
      "     | ^",
      "",
    ]);
  });

  const x = (count) => "x".repeat(count);
  test.each([
    { name: "tabs", given: "\ta\t«b»", want: ["    a    b", "         ^"] },
    { name: "wide characters", given: "名 = «住所»", want: ["名 = 住所", "     ^^^^"] },
    { name: "an emoji", given: "📮«b»", want: ["📮b", "  ^"] },
    { name: "a combining accent", given: "e\u0301«b»", want: ["e\u0301b", " ^"] },
    { name: "an escape sequence", given: "\x1b[2J«b»", want: ["\\u001b[2Jb", "         ^"] },
    { name: "a direction override", given: "«\u202e»b", want: ["\\u202eb", "^^^^^^"] },
    { name: "a span of several lines", given: "a «bc\nd»", want: ["a bc", "  ^^"] },
    { name: "the end of a line", given: "ab«»\nc", want: ["ab", "  ^"] },
    { name: "an empty file", given: "«»", want: ["", "^"] },
    { name: "the start of a long line", given: `«b»${x(999)}`, want: [`b${x(159)}...`, "^"] },
    {
      name: "the middle of a long line",
      given: `${x(999)}«b»${x(999)}`,
      want: [`...${x(60)}b${x(99)}...`, `${" ".repeat(63)}^`],
    },
    {
      name: "a cut through an emoji",
      given: `«b»${x(158)}📮${x(9)}`,
      want: [`b${x(158)}...`, "^"],
    },
  ])("marks the right columns with $name", ({ given, want }) => {
    const lines = format("pretty", [found(given)]).split("\n");
    expect(lines.slice(1, 3).map((line) => line.slice("   1 | ".length))).toEqual(want);
  });

  test("users' text can neither steer the terminal nor start a line", () => {
    const text = "a\x1b\x9b\n::error::b";
    const given = found("«a»", {
      file: `/project/${text}`,
      code: text,
      message: text,
      remedy: text,
      path: [text],
    });
    const lines = format("pretty", [given]).trimEnd().split("\n");
    expect(lines).toHaveLength(5);
    expect(lines.join("")).toMatch(/^[ -~]+$/);
  });

  test("colour is used only when asked for", () => {
    expect(format("pretty", [typical], { colour: true })).toContain("\x1b[1;31merror\x1b[0m");
    expect(format("pretty", [typical])).not.toContain("\x1b");
  });
});

test("json has Spectral's shape, with the remedy in the message", () => {
  expect(JSON.parse(format("json", [typical]))).toEqual([
    {
      code: "a-code",
      message: "Wrong. Mend it.",
      severity: 0,
      source: "api.ebnf",
      range: { start: { line: 1, character: 4 }, end: { line: 1, character: 5 } },
      path: ["paths", "/a", "0"],
    },
  ]);
});

describe("sarif", () => {
  const run = (...findings) => JSON.parse(format("sarif", findings)).runs[0];

  test("counts from one, and lists each rule once", () => {
    const { tool, results } = run(typical, { ...typical, code: "input-limit", severity: "hint" }, typical);
    expect(tool.driver.rules).toMatchObject([{ id: "a-code" }, { id: "input-limit", help: {} }]);
    expect(results.map(({ ruleIndex, level }) => `${ruleIndex} ${level}`)).toEqual([
      "0 error",
      "1 note",
      "0 error",
    ]);
    expect(results[0].locations[0].physicalLocation.region).toEqual({
      startLine: 2,
      startColumn: 5,
      endLine: 2,
      endColumn: 6,
    });
  });

  test.each([
    { given: "/project/my api/#1%.ebnf", want: "my%20api/%231%25.ebnf" },
    { given: "/common/a.ebnf", want: "../common/a.ebnf" },
    { given: "https://example.com/a%20b.yaml", want: "https://example.com/a%20b.yaml" },
  ])("the file $given is the URI $want", ({ given, want }) => {
    const [{ locations }] = run(found("«a»", { file: given })).results;
    expect(locations[0].physicalLocation.artifactLocation.uri).toBe(want);
  });

  test.each([
    { given: "Write 1{ x }.", want: "Write 1{{ x }}." },
    { given: "Write [ x ].", want: "Write [ x ]." },
    { given: "Not [a](0).", want: "Not \\[a\\](0)." },
  ])("the message $given is written $want", ({ given, want }) => {
    expect(run({ ...typical, message: given, remedy: undefined }).results[0].message.text).toBe(want);
  });
});

describe("junit", () => {
  function suite(findings, more = {}) {
    const text = format("junit", findings, more);
    expect(XMLValidator.validate(text)).toBe(true);
    const parser = new XMLParser({ ignoreAttributes: false, attributeNamePrefix: "", htmlEntities: true });
    return parser.parse(text).testsuites.testsuite;
  }

  test.each([
    { given: "error", want: { tests: "2", failures: "1", skipped: "1" } },
    { given: "warn", want: { tests: "2", failures: "2", skipped: "0" } },
  ])("counts failures from the level $given", ({ given, want }) => {
    expect(suite([typical, { ...typical, severity: "warn" }], { failSeverity: given })).toMatchObject(want);
  });

  test("findings at one place have different names", () => {
    const names = suite([typical, typical]).testcase.map(({ name }) => name);
    expect(names).toEqual(["a-code at api.ebnf:2:5", "a-code at api.ebnf:2:5 (2)"]);
  });

  test("markup stays text, and what XML cannot hold is spelled out", () => {
    const { failure } = suite([found("«a»", { message: '<a b="&amp;">]]>\0\ud800' })]).testcase;
    expect(failure.message).toBe('<a b="&amp;">]]>\\u0000\\ud800');
  });

  test("a clean run is one test that passes", () => {
    expect(suite([])).toMatchObject({ tests: "1", failures: "0", testcase: { name: "no findings" } });
  });
});

test.each([
  {
    name: "one line",
    given: typical,
    want: "::error title=a-code,file=api.ebnf,line=2,endLine=2,col=5,endColumn=6::Wrong. Mend it.\n",
  },
  {
    name: "several lines, and text that needs escaping",
    given: found("«a\nb»", { file: "/project/a,b:c", severity: "info", message: "5%\r\n::error::x" }),
    want: "::notice title=a-code,file=a%2Cb%3Ac,line=1,endLine=2::5%25%0D%0A::error::x\n",
  },
])("github-actions annotates $name", ({ given, want }) => {
  expect(format("github-actions", [given])).toBe(want);
});

describe("gitlab", () => {
  const report = (...findings) => JSON.parse(format("gitlab", findings));

  test("has the fields that Code Quality requires", () => {
    expect(report(typical)).toEqual([
      {
        description: "Wrong. Mend it.",
        check_name: "a-code",
        fingerprint: expect.stringMatching(/^[\da-f]{64}$/),
        severity: "critical",
        location: { path: "api.ebnf", lines: { begin: 2, end: 2 } },
      },
    ]);
  });

  test("a fingerprint is unique, and survives a move to another line", () => {
    const [first, second] = report(found("«a»"), found("a «a»"));
    expect(second.fingerprint).not.toBe(first.fingerprint);
    expect(report(found("\n\n«a»"))[0].fingerprint).toBe(first.fingerprint);
  });
});

test("reports without findings are empty, and still valid", () => {
  expect([format("pretty", []), format("github-actions", [])]).toEqual(["", ""]);
  expect([format("json", []), format("gitlab", [])]).toEqual(["[]\n", "[]\n"]);
  expect(JSON.parse(format("sarif", []))).toMatchObject({ version: "2.1.0", runs: [{ results: [] }] });
});

test.each(Object.keys(FORMATS))("%s does not repeat a huge line for each finding on it", (name) => {
  const source = { path: "/project/api.ebnf", text: "name ".repeat(20_000) };
  const findings = Array.from({ length: 20_000 }, (_, n) => ({
    ...typical,
    span: { source, start: n * 5, end: source.text.length },
  }));
  expect(format(name, findings).length / findings.length).toBeLessThan(1000);
});
