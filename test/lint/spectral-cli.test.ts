// What scripts written for Spectral's CLI pass to `lint`.
import { expect, test } from "vitest";
import { CLI } from "../support/bundle.js";
import { labels, scratch } from "../support/scratch.js";

const SPEC = 'openapi: 3.0.3\ninfo: { title: Mail, version: "1" }\npaths: {}\n';
const FILES = {
  ".spectral.yaml": `formats: [oas3]
rules:
  titled: { description: No title. It <shows>., documentationUrl: "https://rules.test/t", given: $.info.title, then: { function: falsy } }`,
  "apis/a.yaml": SPEC,
  "apis/old/b.yaml": SPEC,
  "notes.yaml": "a: 1",
};

test.each([
  { args: "-", want: ["titled <stdin>:2"] },
  { args: "--stdin-filepath apis/new.yaml", want: ["titled new.yaml:2"] },
  { args: "apis/**/*.yaml", want: ["titled a.yaml:2", "titled b.yaml:2"] },
  { args: "apis/**/*.{yaml,json} !**/old/** none/*", want: ["titled a.yaml:2"] },
  { args: "apis/a.yaml -D", want: [] },
  { args: "apis/a.yaml -D -F warn", want: ["titled a.yaml:2"], exitCode: 1 },
  { args: "notes.yaml", want: ["unrecognized-format notes.yaml:1"] },
  { args: "notes.yaml --ignore-unknown-format", want: [] },
])("lint $args", async ({ args, want, exitCode = 0 }) => {
  const result = await scratch(FILES).run(`lint ${args} -f json -q`, { input: SPEC });
  expect({ found: labels(result.stdout), exitCode: result.exitCode }).toEqual({ found: want, exitCode });
  expect(result.stderr).toBe(args.includes("none") ? "No file matches none/*.\n" : "");
});

test("with no argument and no project, a pipe is linted", async () => {
  const script = 'cat apis/a.yaml | "$0" "$1" lint -f json';
  const { stdout } = await scratch(FILES).exec("sh", ["-c", script, process.execPath, CLI]);
  expect(labels(stdout)).toEqual(["titled <stdin>:2"]);
});

test.each([
  { args: "none/*", says: "no file to lint" },
  { args: "apis/* none/* --fail-on-unmatched-globs", says: "No file matches none/*" },
  { args: "apis/a.yaml -f json -f text -o out", says: "Add -o.json FILE" },
  { args: "apis/a.yaml -f json -o.text out", says: "Add -f text" },
  { args: "apis/a.yaml -o apis/a.yaml", says: "is an input" },
])("lint $args cannot run", async ({ args, says }) => {
  const { run, read } = scratch(FILES);
  expect(await run(`lint ${args}`)).toMatchObject({ exitCode: 2, stderr: expect.stringContaining(says) });
  expect(read("apis/a.yaml")).toBe(SPEC);
});

test("each format goes to its file, and one to standard output", async () => {
  const want = {
    stylish: "2:9  warning  titled",
    html: "It &lt;shows&gt;.",
    teamcity: "##teamcity[inspection ",
    markdown: "[titled](https://rules.test/t)",
    "code-climate": '"path": "apis/a.yaml"',
    junit: "<testsuite",
  };
  const { run, read, path } = scratch(FILES);
  const outputs = Object.keys(want).map((format) => `-f ${format} -o.${format} out/${format}`);
  const { stdout } = await run(
    `lint ${outputs.join(" ")} -f text -f sarif --output.sarif=s.json apis/a.yaml`,
  );
  expect(stdout).toBe(`${path("apis/a.yaml")}:2:9 warning titled "No title. It <shows>."\n`);
  for (const [format, text] of Object.entries(want)) expect(read(`out/${format}`)).toContain(text);
  expect(JSON.parse(read("s.json")).runs[0].tool.driver.rules).toMatchObject([
    {
      shortDescription: { text: "No title." },
      fullDescription: { text: "No title. It <shows>." },
      helpUri: "https://rules.test/t",
    },
  ]);
});
