import fs from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import { inContext } from "../../src/dictionary/syntax/context.js";
import { tokenize } from "../../src/dictionary/syntax/tokens.js";
import { ROOT } from "./scratch.js";

export const RAW_GRAMMAR = JSON.parse(
  fs.readFileSync(join(ROOT, "grammar/dictionary.tmLanguage.json"), "utf8"),
);

await oniguruma.loadWASM(
  fs.readFileSync(createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm")),
);
const grammar = await new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async () => structuredClone(RAW_GRAMMAR),
}).loadGrammar(RAW_GRAMMAR.scopeName);

/** The pieces that VS Code would colour, line by line. Their scopes leave out the file's own. */
export function coloured(text: string) {
  let [state, offset] = [textmate.INITIAL, 0];
  return text.split("\n").flatMap((row) => {
    const line = row.replace(/\r$/, "");
    const { tokens, ruleStack } = grammar!.tokenizeLine(line, state);
    const pieces = tokens.map(({ startIndex, endIndex, scopes }) => ({
      start: offset + startIndex,
      text: line.slice(startIndex, endIndex),
      scopes: scopes.slice(1),
    }));
    [state, offset] = [ruleStack, offset + row.length + 1];
    return pieces;
  });
}

const KIND_OF_SCOPE = Object.entries({
  comment: /^comment/,
  text: /^string/,
  numeral: /^constant\.numeric/,
  place: /^storage\.modifier/,
  name: /^(entity|variable|support|constant\.language)/,
  stray: /^invalid/,
});
const KIND_OF_TOKEN = { Comment: "comment", OpenComment: "comment", Stray: "stray" };

/** The first character that the grammar and the compiler's lexer take for different kinds of token. */
export function disagreement(text: string): string | undefined {
  const [byGrammar, byLexer] = [new Array(text.length), new Array(text.length)];
  for (const { start, text: piece, scopes } of coloured(text)) {
    const kind = KIND_OF_SCOPE.find(([, scope]) => scope.test(scopes[0] ?? ""))?.[0];
    byGrammar.fill(kind, start, start + piece.length);
  }
  const { tokens, comments } = tokenize(text);
  for (const { tokenType, startOffset, image } of [...inContext(tokens), ...comments]) {
    const name = KIND_OF_TOKEN[tokenType.name] ?? tokenType.name;
    byLexer.fill(KIND_OF_SCOPE.find(([kind]) => kind === name)?.[0], startOffset, startOffset + image.length);
  }
  const at = byLexer.findIndex((kind, index) => kind !== byGrammar[index] && /\S/.test(text[index]!));
  if (at < 0) return undefined;
  return `${byLexer[at]} is coloured as ${byGrammar[at]}: ${text.slice(Math.max(0, at - 60), at)}┆${text.slice(at, at + 30)}`;
}
