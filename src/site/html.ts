import { memo } from "../json/collections.js";

/** Text that is HTML already. Any other text is escaped on its way into a page. */
export class Html {
  constructor(readonly text: string) {}
}

/** What a template takes. `false` and `undefined` give nothing, so that a part can stand behind `&&`. */
export type Content = Html | string | number | false | undefined | readonly Content[];

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

function htmlOf(content: Content): string {
  if (content instanceof Html) return content.text;
  if (content === false || content === undefined) return "";
  if (typeof content === "number") return String(content);
  if (typeof content === "object") return content.map(htmlOf).join("");
  return content.replace(/[&<>"]/g, (character) => ENTITIES[character] ?? "");
}

const flatTemplates = new WeakMap<TemplateStringsArray, string[]>();

/**
 * The template tag for HTML: it escapes what is put in, and drops line breaks with their indents. It is not
 * called `html`, since Prettier would then move the spaces within the templates.
 */
export function markup(template: TemplateStringsArray, ...contents: Content[]): Html {
  const parts = memo(flatTemplates, template, () => template.map((part) => part.replace(/\n */g, "")));
  return new Html(parts.reduce((text, part, at) => text + part + htmlOf(contents[at]), ""));
}

export function separated(contents: readonly Content[], separator: Content): Html {
  return new Html(contents.map(htmlOf).join(htmlOf(separator)));
}
