import { EVENT_ID, type Event } from "js-yaml";
import { MAX_FILE_BYTES, MAX_NESTING } from "../limits.js";
import { YamlFault } from "./fault.js";
import { tooDeep } from "./parse.js";

const INDENT = 2;

/** The size of a YAML node with its aliases expanded. */
interface Extent {
  nodes: number;
  /** The bytes that the node takes in block style, indentation included. */
  bytes: number;
  height: number;
}

/**
 * Throws if a YAML file is too large or too deep with its aliases expanded. It only counts, and expands
 * nothing.
 */
export function checkYamlLimits(events: readonly Event[], text: string): void {
  const anchors = new Map<string, Extent>();
  const open: Extent[] = [];
  let expandedBytes = text.length;

  function add(child: Extent): void {
    const parent = open.at(-1);
    if (!parent) return;
    parent.nodes += child.nodes;
    parent.bytes += child.bytes + child.nodes * INDENT;
    parent.height = Math.max(parent.height, child.height + 1);
  }

  for (const event of events) {
    if (event.type === EVENT_ID.DOCUMENT) continue;
    if (event.type === EVENT_ID.POP) {
      const closed = open.pop();
      if (closed) add(closed);
    } else if (event.type === EVENT_ID.ALIAS) {
      const [start, end] = [event.anchorStart - 1, event.anchorEnd];
      const alias = text.slice(start, end);
      const target = anchors.get(alias.slice(1));
      if (!target) {
        const remedy = "Define the anchor above its use, or put the value in quotes if it is text.";
        throw new YamlFault("yaml-syntax", start, end, `The alias \`${alias}\` has no anchor.`, remedy);
      }
      if (open.includes(target)) {
        const message = `The alias \`${alias}\` is inside its own anchor, so it expands without end.`;
        throw new YamlFault("input-limit", start, end, message, "Use a `$ref` for a recursive schema.");
      }
      if (open.length + target.height > MAX_NESTING) throw tooDeep(start);
      expandedBytes += target.bytes + target.nodes * open.length * INDENT;
      if (expandedBytes > MAX_FILE_BYTES) {
        const message = `With \`${alias}\`, the file's aliases expand past ${MAX_FILE_BYTES / 2 ** 20} MB.`;
        throw new YamlFault("input-limit", start, end, message, "Use `$ref`s in place of the aliases.");
      }
      add(target);
    } else {
      const isScalar = event.type === EVENT_ID.SCALAR;
      const bytes = isScalar ? event.valueEnd - event.valueStart + 2 : 2;
      const extent = { nodes: 1, bytes, height: isScalar ? 0 : 1 };
      if (event.anchorStart >= 0) anchors.set(text.slice(event.anchorStart, event.anchorEnd), extent);
      if (isScalar) add(extent);
      else if (open.push(extent) > MAX_NESTING) throw tooDeep(event.start);
    }
  }
}
