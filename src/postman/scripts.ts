// How scripts for Postman's sandbox are put together.
import { withPlainNumbers, type Json } from "../json/json.js";

/** Each script gets a block, because Postman may run several in one scope. */
export function block(...parts: string[]): string {
  return `{\n${parts.join("\n\n").replace(/^(?=.)/gm, "  ")}\n}`;
}

/** Declares a constant that holds data from the spec: one string of plain ASCII, in which nothing can run. */
export function dataConstant(name: string, data: Json): string {
  const literal = JSON.stringify(withPlainNumbers(data))
    .replaceAll("\\", "\\\\")
    .replace(/[^ -~]|['<]|(?<=\{)\{/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
  return `const ${name} = JSON.parse('${literal}');`;
}
