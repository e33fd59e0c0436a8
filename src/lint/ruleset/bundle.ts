import { bundleRuleset } from "@stoplight/spectral-ruleset-bundler";
import { commonjs } from "@stoplight/spectral-ruleset-bundler/plugins/commonjs";
import { isCannotRun } from "../../findings/cannot-run.js";
import { isUrl, lineSpan, type Source, type Span } from "../../findings/source.js";
import { brokenAt, firstErrorLine } from "./broken.js";
import { besideFile, type RulesetFiles } from "./files.js";

type Plugin = Parameters<typeof bundleRuleset>[1]["plugins"][number];

const ENDINGS = ["", ".mjs", ".js", ".cjs", ".json", "/index.js"];

/** The first place where a script has these words, one after the other; else as far as they go. */
export function placeInScript(source: Source, words: readonly (string | number)[]): Span {
  let span = lineSpan(source, 0);
  let from = 0;
  for (const word of words.map(String).filter((each) => !/^\d*$/.test(each))) {
    const start = source.text.indexOf(word, from);
    if (start < 0) break;
    from = start + word.length;
    span = { source, start, end: from };
  }
  return span;
}

/** Whether a module is one that the CommonJS plugin writes itself. */
function isMadeUp(id: string): boolean {
  return id.startsWith("\0") || id.includes("?commonjs-");
}

/** Rollup reads every file through us, so that staged text counts and nothing is fetched unasked. */
function readThrough(files: RulesetFiles): Plugin {
  return {
    name: "ebnf-openapi",
    // Its advice is for authors of libraries.
    options: (options) => ({ ...options, onwarn: () => undefined }),
    async resolveId(name, importer) {
      if (isMadeUp(name)) return null;
      if (importer === undefined) return name;
      if (isMadeUp(importer)) return null;
      if (!isUrl(name) && !/^[./]/.test(name)) return { id: name, external: true };
      const namedAt = placeInScript(await files.require(importer), [name]);
      const location = besideFile(importer, name);
      for (const ending of ENDINGS) {
        if (await files.find(location + ending, namedAt).catch(unlessFolder)) return location + ending;
      }
      return (await files.require(location, namedAt)).path;
    },
    async load(id) {
      if (isMadeUp(id)) return null;
      const { text } = await files.require(id);
      return id.endsWith(".json") ? `module.exports = ${text}` : text;
    },
  };
}

function unlessFolder(error: unknown): undefined {
  if (isCannotRun(error) && error.findings.length > 0) throw error;
  return undefined;
}

/** One CommonJS text from a script in either module style, and the files that it imports. */
export async function bundleScript(entry: Source, files: RulesetFiles): Promise<string> {
  const plugins = [readThrough(files), commonjs({ extensions: [".js", ".cjs", ".json"] })];
  try {
    return await bundleRuleset(entry.path, { target: "node", format: "commonjs", plugins });
  } catch (error) {
    if (isCannotRun(error)) throw error;
    const { loc, id } = error as { loc?: { file?: string; line: number }; id?: string };
    const source = (await files.find(loc?.file ?? id ?? entry.path)) ?? entry;
    const cause = firstErrorLine(error).replace(/ \(\d+:\d+\).*| \(Note that you need.*/, "");
    throw brokenAt(lineSpan(source, (loc?.line ?? 1) - 1), `The script cannot be read: ${cause}.`);
  }
}
