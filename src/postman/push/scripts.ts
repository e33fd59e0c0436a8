// Merges generated scripts with people's own code, which shares a script with ours in Postman's app.
import type { Event } from "../format.js";
import { getOwn, isObject, listAt, type Json, type JsonObject } from "../../json/json.js";
import { splitScript } from "../scripts.js";
import { scriptOf } from "./content.js";

export const scriptName = (listen: Json | undefined): string =>
  `${listen === "test" ? "test" : "pre-request"} script`;

/** The names of the scripts in which people have written something outside the generated block. */
export function writtenScripts(node: Json | undefined): string[] {
  const written = listAt(node, "event").filter((event) => {
    const { before, after } = splitScript(scriptOf(event));
    return (before + after).trim() !== "";
  });
  return [...new Set(written.map((event) => scriptName(getOwn(event, "listen"))))];
}

/** The collection, folder or request with only the generated code in its scripts. */
export function withGeneratedScripts(node: Json | undefined): JsonObject {
  const event = listAt(node, "event")
    .filter(isObject)
    .map((each) => ({ ...each, script: splitScript(scriptOf(each)).generated }));
  return { ...(isObject(node) && node), event };
}

/** The scripts that Postman holds, with ours in place of their generated blocks. */
export function mergeScripts(ours: readonly Event[], held: Json | undefined): Json[] {
  const unplaced = new Map<Json | undefined, Json>(ours.map((event) => [event.listen, event]));
  const theirs = listAt(held, "event")
    .filter(isObject)
    .map((event) => ({ event, ...splitScript(scriptOf(event)) }));
  const hasBlock = new Set(theirs.filter(({ generated }) => generated).map(({ event }) => event.listen));
  const merged = theirs.flatMap(({ event, before, generated, after }): Json[] => {
    const takesOurs = generated !== "" || !hasBlock.has(event.listen);
    const block = takesOurs ? scriptOf(unplaced.get(event.listen) ?? null) : "";
    if (takesOurs) unplaced.delete(event.listen);
    // A line break is put after the generated block, which ends in a comment that would swallow what follows.
    const gap = block === "" || /^\r?\n|^$/.test(after) ? "" : generated ? "\n" : "\n\n";
    const whole = block === "" && generated ? (before + after).trim() : before + block + gap + after;
    const script = { ...(isObject(event.script) && event.script), exec: whole.split("\n") };
    return whole.trim() === "" ? [] : [{ ...event, script }];
  });
  return [...merged, ...unplaced.values()];
}
