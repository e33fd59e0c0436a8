// Moves what the operations under a path share into `@defaults`. If most endpoints under `/pets` have
// `@response 404 problem`, a `@defaults /pets` block states it once, and the rest get `@without 404`.
import { groupBy } from "../../json/collections.js";
import type { Operation } from "../../spec/operations.js";
import { routeShape } from "../../spec/routes.js";

/** Something that an endpoint states and that `@defaults` could state for it, such as a tag or a response. */
export interface Setting {
  readonly lines: readonly string[];
  /** The text by which two settings are compared. */
  readonly value: string;
  /** Whether the endpoint gets the setting without any annotation, as it gets a tag from its path. */
  readonly isImplied?: boolean;
}

export interface Settled {
  readonly operation: Operation;
  /**
   * The endpoint's settings, keyed by annotation (`@tag`), by status, or by the message of a `@with`.
   * `@without` can remove only the last two kinds.
   */
  readonly settings: ReadonlyMap<string, Setting>;
  /** The settings that the endpoint gets from `@defaults`. `findDefaults` fills them in. */
  readonly inherited: Map<string, Setting>;
}

export interface DefaultsBlock {
  readonly lines: readonly string[];
  readonly operations: readonly Operation[];
}

/** The share of endpoints that must agree on a default. With fewer, there would be too many exceptions. */
const LEAST_SHARE = 0.75;
const LEAST_LINES_SAVED = 2;
/** How many spreads a `@with` must save. A spread is short, and shows the parameter where it is used. */
const LEAST_SPREADS_SAVED = 3;
const MOST_NAMES_ON_A_LINE = 6;

function linesOfNames(annotation: string, names: readonly string[]): string[] {
  const rows = groupBy(names, (name) => Math.floor(names.indexOf(name) / MOST_NAMES_ON_A_LINE));
  return Array.from(rows.values(), (row) => `@${annotation} ${row.join(" ")}`);
}

/** Writes the annotations for these settings. A setting with no lines is a message, which `@with` adds. */
function linesOf(settings: Iterable<[string, Setting]>): string[] {
  const all = [...settings];
  const messages = all.flatMap(([key, { lines }]) => (lines.length === 0 ? key : []));
  return [...all.flatMap(([, { lines }]) => lines), ...linesOfNames("with", messages)];
}

function needsOwn(own: Setting | undefined, inherited: Setting | undefined): boolean {
  return inherited ? own?.value !== inherited.value : own !== undefined && !own.isImplied;
}

/** The annotations that are left for the endpoint itself. `absent` are statuses that it must not get. */
export function ownLines({ settings, inherited }: Settled, absent: readonly string[]): string[] {
  const own = [...settings].filter(([key, setting]) => needsOwn(setting, inherited.get(key)));
  const removed = [...absent, ...[...inherited.keys()].filter((key) => !settings.has(key))];
  return [...own.flatMap(([, { lines }]) => lines), ...linesOfNames("without", removed)];
}

/** The settings worth moving into a `@defaults` for these endpoints, and how many lines that saves. */
function worthSharing(group: readonly Settled[]): { shared: Map<string, Setting>; saved: number } {
  const shared = new Map<string, Setting>();
  let saved = 0;
  for (const [key, uses] of groupBy(
    group.flatMap(({ settings }) => [...settings]),
    ([name]) => name,
  )) {
    if (uses.length < LEAST_SHARE * group.length || (key.startsWith("@") && uses.length < group.length))
      continue;
    const alike = [...groupBy(uses, ([, { value }]) => value).values()].reduce((most, next) =>
      next.length > most.length ? next : most,
    );
    const [[, setting]] = alike;
    const count = (inherit: (one: Settled) => Setting | undefined): number =>
      group.filter((one) => needsOwn(one.settings.get(key), inherit(one))).length;
    const gain = count(({ inherited }) => inherited.get(key)) - count(() => setting) - 1;
    if (
      alike.length < LEAST_SHARE * group.length ||
      gain < (setting.lines.length === 0 ? LEAST_SPREADS_SAVED : 1)
    )
      continue;
    shared.set(key, setting);
    saved += gain;
  }
  return { shared: saved >= LEAST_LINES_SAVED ? shared : new Map(), saved };
}

function blocksFor(scope: string, group: readonly Settled[], byMethod: boolean): DefaultsBlock[] {
  const parts = byMethod ? [...groupBy(group, ({ operation }) => operation.method).values()] : [group];
  const found = parts.flatMap((part) => {
    const { shared } = worthSharing(part);
    for (const { inherited } of part) for (const [key, setting] of shared) inherited.set(key, setting);
    return shared.size > 0 ? { part, shared } : [];
  });
  const alike = groupBy(found, ({ shared }) => JSON.stringify([...shared]));
  return Array.from(alike.values(), (same) => {
    const methods = byMethod ? same.map(({ part }) => part[0]?.operation.method.toUpperCase()) : [];
    return {
      lines: [["@defaults", ...methods, scope].join(" "), ...linesOf(same[0].shared)],
      operations: same.flatMap(({ part }) => part.map(({ operation }) => operation)),
    };
  });
}

/** The segments of an endpoint's path, up to the first that `@defaults` cannot name. */
function segmentsOf({ operation: { route } }: Settled): string[] {
  const segments = route.split("/").filter(Boolean);
  const odd = segments.findIndex((segment) => /[\s,?#]/.test(segment));
  return odd < 0 ? segments : segments.slice(0, odd);
}

/**
 * The `@defaults` blocks for the endpoints at or below one path of `depth` segments. Outer blocks come first,
 * since inner ones win.
 */
function blocksBelow(group: readonly Settled[], depth: number): DefaultsBlock[] {
  const children = groupBy(group, (one) => {
    const segment = segmentsOf(one)[depth];
    return segment && routeShape(segment);
  });
  if (children.size === 1 && !children.has(undefined)) return blocksBelow(group, depth + 1);
  const scope = `/${segmentsOf(group[0] as Settled)
    .slice(0, depth)
    .join("/")}`;
  children.delete(undefined);
  return [
    ...blocksFor(scope, group, false),
    ...blocksFor(scope, group, true),
    ...[...children.values()].flatMap((child) => blocksBelow(child, depth + 1)),
  ];
}

export function findDefaults(endpoints: readonly Settled[], webhooks: readonly Settled[]): DefaultsBlock[] {
  return [
    ...(endpoints.length > 0 ? blocksBelow(endpoints, 0) : []),
    ...blocksFor("webhooks", webhooks, false),
  ];
}
