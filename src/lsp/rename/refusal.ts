import type { Finding } from "../../findings/finding.js";
import { describePlace } from "../../findings/source.js";
import { groupBy } from "../../json/collections.js";

/** Thrown to refuse a rename. The editor shows its message. */
export class RenameRefusal extends Error {}

/** Refuses if there are more warnings or errors of some code after the rename than before it. */
export function refuseNewFaults(before: readonly Finding[], after: readonly Finding[]): void {
  const known = groupBy(before, ({ code }) => code);
  // `no-example` is ignored: examples are made from names, so that finding may come or go by chance.
  const serious = after.filter(
    ({ code, severity }) => (severity === "error" || severity === "warn") && code !== "no-example",
  );
  for (const [code, all] of groupBy(serious, ({ code }) => code)) {
    const earlier: readonly Finding[] = known.get(code) ?? [];
    if (all.length <= earlier.length) continue;
    const fault = all.find(({ message }) => !earlier.some((one) => one.message === message)) ?? all[0];
    throw new RenameRefusal(
      `The rename would cause this, at ${describePlace(fault.span)}: ${fault.message} (${code})`,
    );
  }
}
