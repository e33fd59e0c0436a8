import type { Code } from "../../findings/codes.js";
import { finding, type Finding } from "../../findings/finding.js";
import { describePlace } from "../../findings/source.js";
import { canonical, isContainer, setOwn, type Json, type JsonContainer } from "../../json/json.js";
import type { Origin, Spec } from "../../json/origins.js";
import { shownValue } from "../../json/wording.js";
import { versionOf, type OpenApiVersion } from "../../spec/version.js";
import { pathOf, valueIn, type Slot } from "./slot.js";

/** Makes the fragments' changes to a spec, and records the source line of each value. */
export class Editor {
  readonly findings: Finding[] = [];
  /** The files of the user's fragments that came before the one being applied. */
  readonly earlierFiles = new Set<string>();
  /**
   * Where a fragment last set each value to what it already was. The value keeps its first source position,
   * so this record is what shows that a later change overrides that fragment too.
   */
  readonly #restated = new WeakMap<JsonContainer, Map<string | number, Origin>>();

  constructor(readonly spec: Spec) {}

  get version(): OpenApiVersion {
    return versionOf(this.spec.root);
  }

  report(
    code: Code,
    origin: Origin,
    slot: Slot,
    message: string,
    remedy?: string,
    fixes?: Finding["fixes"],
  ): void {
    this.findings.push(finding(code, origin, message, { remedy, fixes, path: pathOf(slot) }));
  }

  /** The place where the slot's current value was written. */
  originOf(slot: Slot | undefined): Origin {
    const { origins } = this.spec;
    return slot ? (origins.own(slot.parent, slot.key) ?? this.originOf(slot.above)) : origins.root;
  }

  /** Sets a value, and warns if that undoes what an earlier fragment set. */
  put(slot: Slot, value: Json, origin: Origin): void {
    const old = valueIn(slot);
    if (old === undefined) return this.write(slot, value, origin);
    const restated = this.#restated.get(slot.parent) ?? new Map<string | number, Origin>();
    if (old === value || (isContainer(old) && canonical(old) === canonical(value))) {
      this.#restated.set(slot.parent, restated.set(slot.key, origin));
      return;
    }
    const setter = [restated.get(slot.key), this.originOf(slot)].find(
      (each) => each && each.source.path !== origin.source.path && this.earlierFiles.has(each.source.path),
    );
    if (setter) {
      const message = `This sets \`${slot.key}\` to ${shownValue(value)}, where ${describePlace(setter, origin)} set it to ${shownValue(old)}.`;
      this.report("overlay-override", origin, slot, message);
    }
    restated.delete(slot.key);
    this.write(slot, value, origin);
  }

  /** Sets a value without a warning, and records which value it replaced. */
  write(slot: Slot, value: Json, origin: Origin): void {
    const { parent, key } = slot;
    const old = valueIn(slot);
    const traced =
      old === undefined ? origin : { ...origin, replaced: { value: old, origin: this.originOf(slot) } };
    if (Array.isArray(parent)) parent[Number(key)] = value;
    else setOwn(parent, String(key), value);
    this.spec.origins.set(parent, key, traced);
  }

  remove({ parent, key }: Slot): void {
    Reflect.deleteProperty(parent, key);
  }

  /** Moves a value, with its source position, to a free place in the spec. */
  move(from: Slot, to: Slot): void {
    this.write(to, valueIn(from) ?? null, this.originOf(from));
    this.remove(from);
  }
}
