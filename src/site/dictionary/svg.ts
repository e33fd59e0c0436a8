// Writes what the railroad library has laid out. Its own SVG has an element for each piece of track,
// which is several times as many as a page of thousands of rules can afford.
import {
  Comment,
  Diagram,
  End,
  Options,
  Start,
  Terminal,
  type FakeSVG,
} from "@prantlf/railroad-diagrams/lib/index.mjs";
import { columnsOf } from "../../findings/formats/excerpt.js";
import { markup, type Html } from "../html.js";

Object.assign(Options, { INTERNAL_ALIGNMENT: "left", AR: 8, VS: 9 });

/** The width of one character in the fonts of `diagram.css`, in pixels. */
const BOX_CHARACTER = 7.9;
const CAPTION_CHARACTER = 7.3;
const LONGEST_TEXT = 48;

export interface Words {
  /** The class in `diagram.css`. A `caption` has no box around it. */
  readonly kind: "rule" | "type" | "literal" | "parameter" | "caption";
  readonly text: string;
  /** What stands before the text, such as a field's label. */
  readonly prefix?: string;
  readonly href?: string;
}

const wordsIn = new WeakMap<FakeSVG, Words>();

function shortened(text: string): string {
  const characters = [...text];
  return characters.length > LONGEST_TEXT ? `${characters.slice(0, LONGEST_TEXT - 1).join("")}…` : text;
}

export function wordsNode(given: Words): FakeSVG {
  const words = {
    ...given,
    text: shortened(given.text),
    prefix: given.prefix && `${shortened(given.prefix)} `,
  };
  const isCaption = words.kind === "caption";
  const node = isCaption ? new Comment(words.text) : new Terminal(words.text);
  const columns = columnsOf((words.prefix ?? "") + words.text);
  // An even width keeps the middle on a whole pixel.
  node.width =
    2 * Math.ceil((isCaption ? columns * CAPTION_CHARACTER + 10 : columns * BOX_CHARACTER + 18) / 2);
  wordsIn.set(node, words);
  return node;
}

function rectangle({ attrs: { x, y, width, height } }: FakeSVG, radius: number): Html {
  return markup`<rect x="${x}" y="${y}" width="${width}" height="${height}" rx="${radius}"/>`;
}

function wordsElement({ children }: FakeSVG, { kind, text, prefix, href }: Words): Html {
  const parts = children.map((child) => {
    if (child.tagName === "rect") return rectangle(child, kind === "literal" ? 11 : 4);
    const { x, y } = child.attrs;
    return (
      child.tagName === "text" &&
      markup`<text x="${x}" y="${y}">${prefix && markup`<tspan>${prefix}</tspan>`}${text}</text>`
    );
  });
  return href
    ? markup`<a class="${kind}" href="${href}">${parts}</a>`
    : markup`<g class="${kind}">${parts}</g>`;
}

/** Writes a diagram as SVG. `role` is the class that says on which screens it shows. */
export function svgOf(track: FakeSVG, name: string, role?: "wide" | "narrow"): Html {
  const diagram = new Diagram(new Start({ type: "complex" }), track, new End({ type: "complex" })).format(4);
  const lines: string[] = [];
  const elements: Html[] = [];
  const visit = (node: FakeSVG): void => {
    const words = wordsIn.get(node);
    // The caption is moved first, so that a screen reader meets it before what it frames.
    const children = node.label ? [node.label, ...node.children.slice(0, -1)] : node.children;
    if (node.tagName === "path") lines.push(String(node.attrs.d));
    else if (node.tagName === "rect") elements.push(rectangle(node, 8));
    else for (const child of children) if (!words || child.tagName === "path") visit(child);
    if (words) elements.push(wordsElement(node, words));
  };
  visit(diagram);
  const path = lines.filter((line) => !line.endsWith("h0")).join("");
  const { width, height } = diagram.attrs;
  return markup`<svg${role && markup` class="${role}"`} role="group" aria-label="Diagram of ${name}"${" "}
    width="${width}" viewBox="0 0 ${width} ${height}" style="--width:${width}px"><path d="${path}"/>${elements}</svg>`;
}
