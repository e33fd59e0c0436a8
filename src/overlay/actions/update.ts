import { finding, type Finding } from "../../findings/finding.js";
import {
  canonical,
  getOwn,
  isContainer,
  isObject,
  setOwn,
  type Json,
  type JsonContainer,
  type JsonObject,
} from "../../json/json.js";
import type { Origin, Origins } from "../../json/origins.js";
import type { Path } from "../../json/pointer.js";
import { nodeKindOf } from "../../json/wording.js";

/** A value, and the place where it was written. */
export interface TracedValue {
  readonly value: Json;
  readonly origin: Origin;
}

interface Target extends TracedValue {
  readonly parent: JsonContainer | undefined;
  readonly path: Path;
}

/**
 * The parts of `update` that the target lacks. Where the target has another value, `onKept` gets its path and
 * the update's source position.
 */
export function additionsTo(
  origins: Origins,
  old: Json,
  update: TracedValue,
  path: Path,
  onKept: (path: Path, origin: Origin) => void,
): Json | undefined {
  const { value, origin } = update;
  if (isObject(old) && isObject(value)) {
    const added: JsonObject = {};
    for (const [key, child] of Object.entries(value)) {
      const [present, own] = [getOwn(old, key), origins.own(value, key) ?? origin];
      const part =
        present === undefined
          ? child
          : additionsTo(origins, present, { value: child, origin: own }, [...path, key], onKept);
      if (part === undefined) continue;
      setOwn(added, key, part);
      origins.set(added, key, own);
    }
    return added;
  }
  if (canonical(old) !== canonical(value)) onKept(path, origin);
  return undefined;
}

/**
 * Merges a copy of `update` into one target, by the rules of Overlay 1.1. Returns a finding for the first
 * mismatch of kinds, such as a list merged into a map.
 */
export function updateTarget(origins: Origins, target: Target, update: TracedValue): Finding | undefined {
  if (!Array.isArray(target.value) || Array.isArray(update.value)) return merge(origins, target, update);
  append(origins, target.value, update);
  return undefined;
}

function merge(origins: Origins, target: Target, update: TracedValue): Finding | undefined {
  const { value: old, parent, path } = target;
  const { value, origin } = update;
  if (nodeKindOf(old) !== nodeKindOf(value)) {
    const name = path.length > 0 ? `\`${path.at(-1)}\`` : "the whole spec";
    const message = `This cannot merge ${nodeKindOf(value)} into ${name}, which is ${nodeKindOf(old)}.`;
    const remedy = "Give it the same shape, or remove the old value in an action before this one.";
    return finding("overlay-invalid", origin, message, { remedy, path });
  }
  if (!isContainer(value)) {
    const replaced = { value: old, origin: target.origin };
    if (parent && old !== value)
      put(origins, parent, path.at(-1) ?? "", { value, origin: { ...origin, replaced } });
    return undefined;
  }
  let mismatch: Finding | undefined;
  for (const [key, child] of Object.entries(value)) {
    const part = { value: child, origin: origins.own(value, key) ?? origin };
    if (Array.isArray(old)) append(origins, old, part);
    if (!isObject(old)) continue;
    const present = getOwn(old, key);
    if (present === undefined) put(origins, old, key, part);
    else {
      const below = { value: present, origin: origins.own(old, key) ?? target.origin };
      const inner = merge(origins, { ...below, parent: old, path: [...path, key] }, part);
      mismatch ??= inner;
    }
  }
  return mismatch;
}

function append(origins: Origins, list: Json[], item: TracedValue): void {
  put(origins, list, list.length, item);
}

function put(
  origins: Origins,
  parent: JsonContainer,
  key: string | number,
  { value, origin }: TracedValue,
): void {
  if (Array.isArray(parent)) parent[Number(key)] = origins.copy(value);
  else setOwn(parent, String(key), origins.copy(value));
  origins.set(parent, key, origin);
}
