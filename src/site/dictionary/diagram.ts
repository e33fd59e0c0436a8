// Draws a rule, as it is written, as a railroad diagram.
import {
  Choice,
  Group,
  OneOrMore,
  Sequence,
  Skip,
  Stack,
  type FakeSVG,
} from "@prantlf/railroad-diagrams/lib/index.mjs";
import type { Definition } from "../../dictionary/comments/attach.js";
import {
  branchesOf,
  ungroup,
  type Application,
  type Expression,
  type List,
  type Spread,
} from "../../dictionary/syntax/tree.js";
import { isGeneric } from "../../dictionary/lowering/generics/signatures.js";
import { joined } from "../../findings/wording.js";
import { canonical } from "../../json/json.js";
import { ruleAnchor } from "../endpoints.js";
import { markup, type Html } from "../html.js";
import type { Entries } from "./entries.js";
import { svgOf, wordsNode, type Words } from "./svg.js";
import { rangeInWords } from "./words.js";

/** The room for a row of boxes, in pixels: on paper or a desk, and on a phone. */
const WIDE = 660;
const NARROW = 300;
/** The pixels that the track around a nested part takes from a row's room. */
const MARGIN = 32;
/** The most branches that are drawn. The table below the diagram lists them all. */
const MOST_BRANCHES = 16;
const MOST_MEMBERS = 200;
const MOST_OMISSIONS = 3;

const BUILT_IN_CAPTIONS: Record<string, string> = { map: "any names, each with", partial: "any fields of" };

function caption(text: string, href?: string): FakeSVG {
  return wordsNode({ kind: "caption", text, href });
}

function choiceNode(straight: number, items: readonly FakeSVG[]): FakeSVG {
  const choice = new Choice(straight, ...items);
  // The last branch's height is added, since the library leaves no room for one that runs over several rows.
  choice.down += items.at(-1)?.height ?? 0;
  return choice;
}

/** Puts a labelled frame around an item. The empty steps keep the item off both sides of the frame. */
function framed(item: FakeSVG, label: FakeSVG): FakeSVG {
  return new Group(Object.assign(new Sequence(new Skip(), item, new Skip()), { needsSpace: false }), label);
}

function optionalNode(item: FakeSVG): FakeSVG {
  return choiceNode(1, [new Skip(), item]);
}

/** Lays items out one after another, in as many rows as it takes. */
function rowsOf(items: readonly FakeSVG[], room: number): FakeSVG {
  const rows: FakeSVG[][] = [];
  let left = 0;
  for (const item of items) {
    if (rows.length === 0 || item.width > left) {
      rows.push([]);
      left = room - MARGIN;
    }
    rows.at(-1)?.push(item);
    left -= item.width + 20;
  }
  const sequences = rows.map((row) => new Sequence(...row));
  return sequences.length > 1 ? new Stack(...sequences) : (sequences[0] as FakeSVG);
}

class Drawing {
  constructor(
    private readonly rule: Definition,
    private readonly entries: Entries,
  ) {}

  draw(expression: Expression, room: number): FakeSVG {
    const words = this.wordsOf(expression);
    if (words) return wordsNode(words);
    const inner = room - MARGIN;
    switch (expression.kind) {
      case "sequence":
        // An edition may hide every member of a record.
        if (expression.items.length === 0) return caption("no fields");
        return rowsOf(this.some(expression.items, MOST_MEMBERS, inner), room);
      case "choice":
        return choiceNode(0, this.some(branchesOf(expression), MOST_BRANCHES, inner));
      case "optional":
        return optionalNode(this.draw(expression.inner, inner));
      case "list":
        return this.list(expression, inner);
      case "label":
        return this.prefixed(`${expression.label}:`, expression.inner, room);
      case "placed":
        return framed(this.draw(expression.inner, inner), caption(expression.place));
      case "application":
        return this.application(expression, inner);
      case "spread":
        return this.spread(expression, room);
      default:
        return this.draw(ungroup(expression), room);
    }
  }

  /** The text of an expression that is drawn as one box: a literal or a name. */
  private wordsOf(expression: Expression): Words | undefined {
    if (expression.kind === "literal") return { kind: "literal", text: canonical(expression.value) };
    if (expression.kind !== "name") return undefined;
    const { name: text } = expression;
    if (this.rule.parameters?.some(({ name }) => name === text)) return { kind: "parameter", text };
    return this.entries.has(text) ? { kind: "rule", text, href: ruleAnchor(text) } : { kind: "type", text };
  }

  private some(items: readonly Expression[], most: number, room: number): FakeSVG[] {
    const shown = items.length > most ? items.slice(0, most - 1) : items;
    const rest = shown === items ? [] : [caption(`${items.length - shown.length} more`)];
    return [...shown.map((item) => this.draw(item, room)), ...rest];
  }

  private prefixed(prefix: string, term: Expression, room: number): FakeSVG {
    const words = this.wordsOf(ungroup(term));
    const box = words && wordsNode({ ...words, prefix });
    return box && box.width <= room ? box : framed(this.draw(term, room - MARGIN), caption(prefix));
  }

  private list({ inner, min, max }: List, room: number): FakeSVG {
    const count = min > 1 || max < Infinity ? rangeInWords(min || undefined, max) : undefined;
    const loop = new OneOrMore(this.draw(inner, room), count === undefined ? undefined : caption(count));
    return min > 0 ? loop : optionalNode(loop);
  }

  private application({ name, arguments: given }: Application | Spread, room: number): FakeSVG {
    const items = given.flatMap((term, at) => [...(at > 0 ? [caption("and")] : []), this.draw(term, room)]);
    const builtIn = isGeneric(this.entries.get(name)) ? undefined : BUILT_IN_CAPTIONS[name];
    return framed(rowsOf(items, room), builtIn ? caption(builtIn) : caption(`${name} of`, ruleAnchor(name)));
  }

  private spread(spread: Spread, room: number): FakeSVG {
    const { name, span, omissions } = spread;
    const isMap = spread.arguments.length > 0 && !isGeneric(this.entries.get(name)) && name === "map";
    if (isMap) return this.application(spread, room - MARGIN);
    const source =
      spread.arguments.length > 0
        ? framed(this.application(spread, room - 2 * MARGIN), caption("fields of"))
        : this.prefixed("fields of", { kind: "name", name, span }, room);
    const omitted = omissions.map(({ field }) => field);
    return omitted.length > 0
      ? framed(source, caption(`without ${joined(omitted, "and", MOST_OMISSIONS)}`))
      : source;
  }
}

/** A rule's diagram. A long one is drawn twice, the second time for a phone. */
export function ruleDiagram(rule: Definition, entries: Entries): Html | undefined {
  const { name, body } = rule;
  if (!body) return undefined;
  const drawing = new Drawing(rule, entries);
  const wide = drawing.draw(body, WIDE);
  const narrow = wide.width > NARROW ? drawing.draw(body, NARROW) : wide;
  const pictures =
    narrow.width < wide.width
      ? [svgOf(wide, name, "wide"), svgOf(narrow, name, "narrow")]
      : svgOf(wide, name);
  // A diagram that may have to be scrolled gets a `tabindex`, so that the keyboard can reach it.
  return markup`<div class="diagram"${narrow.width > NARROW && markup` tabindex="0"`}>${pictures}</div>`;
}
