import {
  COLLECTION_STYLE,
  EVENT_ID,
  getScalarValue,
  SCALAR_STYLE,
  type Event,
  type ScalarEvent,
} from "js-yaml";
import { finding, type Finding, type Staged } from "../../findings/finding.js";
import { replacing } from "../../findings/fix.js";
import { describePlace, textOf, type Source } from "../../findings/source.js";
import { memo } from "../collections.js";
import { isObject, setOwn, type Json, type JsonObject } from "../json.js";
import { inexactNumber } from "../numbers.js";
import { Origins, type Origin, type Traced } from "../origins.js";
import { hasDoubtfulSpace, hasNoBreakSpace, isMisreadEntry, isMisreadKey } from "./no-break.js";
import type { Respaced } from "./respace.js";
import { resolvePlain } from "./scalar.js";

const TEXT_TAG = /^!(?:!(?:str|binary|timestamp))?$/;
const PLAIN_TAG = /^!!(?:int|float|bool|null|map|seq|set|omap|pairs|merge)$/;
const LONG_TAG = /^!<tag:yaml\.org,2002:(\w+)>$/;

/** Builds a JSON value from the YAML parser's events, and records where each key and item is written. */
export class Composer {
  readonly #findings: Finding[] = [];
  readonly #anchors = new Map<string, Json>();
  /** For each map, the keys that a `<<` merge brought in. The map's own keys may replace those. */
  readonly #merged = new Map<JsonObject, Set<string>>();
  readonly #origins: Origins;
  #at = 0;
  #isPasted = false;

  constructor(
    private readonly source: Source,
    private readonly parsed: Respaced,
    private readonly events: readonly Event[],
  ) {
    this.#origins = new Origins(this.#spanAt(1) ?? { source, start: 0, end: 0 });
  }

  /** Builds the value. `isPasted` says that no-break spaces stand where YAML needs plain ones. */
  compose(): Staged<Traced> & { isPasted: boolean } {
    let root: Json = null;
    // Each YAML document is an opening event, one node and a closing event. A stray `---` makes an empty one.
    for (; this.#at < this.events.length; this.#at++) {
      const origin = this.#spanAt(++this.#at) ?? this.#origins.root;
      const value = this.#node(origin);
      if (root === null) root = value;
      else if (value !== null) {
        this.#report(origin, "A second YAML document starts here.", "Give each document a file of its own.");
      }
    }
    const isPasted = this.#isPasted || (typeof root === "string" && hasNoBreakSpace(root));
    return { value: { root, origins: this.#origins }, findings: this.#findings, isPasted };
  }

  #report(origin: Origin, message: string, remedy: string): void {
    this.#findings.push(finding("yaml-syntax", origin, message, { remedy }));
  }

  #note({ valueStart, valueEnd }: ScalarEvent, message: string, remedy?: string): void {
    const span = this.#span(valueStart, valueEnd);
    const fixes = [replacing(span, JSON.stringify(textOf(span)), "Put it in quotes")];
    this.#findings.push(finding("ambiguous-value", span, message, { remedy, fixes }));
  }

  /** The span where an event's node starts: for a block map, its first key. An empty node has none. */
  #spanAt(index: number): Origin | undefined {
    const event = this.events[index];
    switch (event?.type) {
      case EVENT_ID.SCALAR: {
        const quote =
          event.style === SCALAR_STYLE.SINGLE_QUOTED || event.style === SCALAR_STYLE.DOUBLE_QUOTED;
        return event.valueStart < 0
          ? undefined
          : this.#span(event.valueStart - +quote, event.valueEnd + +quote);
      }
      case EVENT_ID.ALIAS:
        return this.#span(event.anchorStart - 1, event.anchorEnd);
      case EVENT_ID.MAPPING:
        return (this.parsed.text[event.start] !== "{" && this.#spanAt(index + 1)) || this.#span(event.start);
      case EVENT_ID.SEQUENCE:
        return this.#span(event.start);
      default:
        return undefined;
    }
  }

  #span(start: number, end = start + 1): Origin {
    return { source: this.source, start: this.parsed.toSource(start), end: this.parsed.toSource(end) };
  }

  #node(origin: Origin): Json {
    const event = this.events[this.#at++];
    if (!event || event.type === EVENT_ID.POP || event.type === EVENT_ID.DOCUMENT) return null;
    const anchor = event.anchorStart < 0 ? "" : this.parsed.text.slice(event.anchorStart, event.anchorEnd);
    if (event.type === EVENT_ID.ALIAS) return this.#origins.copy(this.#anchors.get(anchor) ?? null);
    const tag =
      event.tagStart < 0
        ? ""
        : this.parsed.text.slice(event.tagStart, event.tagEnd).replace(LONG_TAG, "!!$1");
    if (tag && !TEXT_TAG.test(tag) && !PLAIN_TAG.test(tag)) {
      const remedy = "Put the value in quotes if it is text. Use `$ref` to include another file.";
      this.#report(
        this.#span(event.tagStart, event.tagEnd),
        `The tag \`${tag}\` has no meaning here.`,
        remedy,
      );
    }
    if (event.type === EVENT_ID.SCALAR) {
      const value = this.#scalar(event, tag, origin);
      if (anchor) this.#anchors.set(anchor, value);
      return value;
    }
    // The anchor is set before the children are read, so that an inner anchor of the same name wins, as the
    // later one.
    const container = event.type === EVENT_ID.MAPPING ? {} : [];
    if (anchor) this.#anchors.set(anchor, container);
    while (this.events[this.#at]?.type !== EVENT_ID.POP) {
      if (Array.isArray(container)) this.#item(container, origin);
      else this.#entry(container, origin, event.style === COLLECTION_STYLE.FLOW);
    }
    this.#at++;
    return container;
  }

  #scalar(event: ScalarEvent, tag: string, origin: Origin): Json {
    const text = getScalarValue(this.parsed.text, event);
    if (tag ? !PLAIN_TAG.test(tag) : event.style !== SCALAR_STYLE.PLAIN) return text;
    const value = resolvePlain(text);
    if (typeof value === "string") this.#checkSpaces(value, event);
    else if (/^[-+]?0\d+$/.test(text))
      this.#note(event, `\`${text.slice(0, 40)}\` is read as a number, which has no leading zero.`);
    if (typeof value === "number")
      this.#findings.push(...inexactNumber(this.#span(event.valueStart, event.valueEnd)));
    if (!Number.isNaN(value)) return value;
    if (/^\d+e\d+$/i.test(text)) {
      this.#note(event, `\`${text.slice(0, 40)}\` is too large for a number, so it is read as text.`);
      return text;
    }
    this.#report(origin, `JSON has no number \`${text.slice(0, 40)}\`.`, "Put it in quotes if it is text.");
    return null;
  }

  #checkSpaces(text: string, event: ScalarEvent): void {
    if (!hasDoubtfulSpace(text)) return;
    // JSON has no unquoted strings, so in a `.json` file the no-break space must be meant as a plain one, and
    // the file is marked for repair.
    this.#isPasted ||= /\.json$/i.test(this.source.path);
    const before = this.parsed.text.slice(Math.max(0, event.valueStart - 400), event.valueStart);
    this.#isPasted ||= isMisreadEntry(before.slice(before.lastIndexOf("\n") + 1), text);
    const remedy = "Type a plain space in its place, or put the value in quotes if it is meant.";
    this.#note(event, "A no-break space is read as part of this text.", remedy);
  }

  #item(list: Json[], parent: Origin): void {
    const origin = this.#spanAt(this.#at) ?? parent;
    this.#origins.set(list, list.length, origin);
    list.push(this.#node(origin));
  }

  #entry(map: JsonObject, parent: Origin, isInBraces: boolean): void {
    const origin = this.#spanAt(this.#at) ?? parent;
    const key = this.#key(origin, isInBraces);
    const isMerge = key === "<<" && this.source.text[origin.start] === "<";
    const event = this.events[this.#at];
    const value = this.#node(origin);
    if (key === undefined) return;
    if (isMerge) return this.#mergeInto(map, value, origin);
    const earlier = Object.hasOwn(map, key) ? this.#origins.own(map, key) : undefined;
    if (earlier && !this.#merged.get(map)?.delete(key)) {
      const message = `The key \`${key}\` is already in this map, at ${describePlace(earlier, origin)}.`;
      const remedy = "Join the two entries, or remove one.";
      this.#findings.push({ ...finding("yaml-syntax", origin, message, { remedy }), isDuplicateKey: true });
    }
    const isSpelt = (typeof value === "number" || value === null) && event?.type === EVENT_ID.SCALAR;
    setOwn(map, key, value);
    this.#origins.set(
      map,
      key,
      isSpelt ? { ...origin, spelling: getScalarValue(this.parsed.text, event) } : origin,
    );
  }

  /**
   * Reads a map's key as the text that is written, so `200` and `'200'` are one key, and `1.10` keeps its
   * zero.
   */
  #key(origin: Origin, isInBraces: boolean): string | undefined {
    const event = this.events[this.#at];
    if (event?.type === EVENT_ID.SCALAR) {
      this.#at++;
      const key = getScalarValue(this.parsed.text, event);
      if (event.anchorStart >= 0) {
        this.#anchors.set(this.parsed.text.slice(event.anchorStart, event.anchorEnd), key);
      }
      if (event.style !== SCALAR_STYLE.PLAIN) return key;
      this.#isPasted ||= isMisreadKey(key);
      const isComment = /^\/[/*]\s/.test(key) && this.parsed.text[event.valueEnd] !== ":";
      if (!isInBraces || (event.fast && !isComment)) return key;
      const remedy = "Look for a missing comma or key, or a `//` comment, which YAML and JSON do not have.";
      this.#report(origin, "This is not a key.", remedy);
      return undefined;
    }
    const value = this.#node(origin);
    if (typeof value !== "object") return String(value);
    this.#report(
      origin,
      "A map or a list cannot be a key.",
      "Put text that starts with `{` or `[` in quotes.",
    );
    return undefined;
  }

  #mergeInto(map: JsonObject, value: Json, origin: Origin): void {
    const merged = memo(this.#merged, map, () => new Set());
    for (const base of Array.isArray(value) ? value : [value]) {
      if (!isObject(base)) {
        return this.#report(origin, "`<<` takes a map or a list of maps.", "Write `<<: *anchor`.");
      }
      for (const [key, child] of Object.entries(base)) {
        if (Object.hasOwn(map, key)) continue;
        setOwn(map, key, child);
        this.#origins.set(map, key, this.#origins.own(base, key) ?? origin);
        merged.add(key);
      }
    }
  }
}
