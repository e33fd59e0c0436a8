// Importing this file waits until dist/ is up to date. Each test that reads or runs dist/ must import it.
import { join } from "node:path";
import { inject } from "vitest";

const failure = await (await fetch(inject("buildServer"))).text();
if (failure) throw new Error(failure);

export const DIST = join(import.meta.dirname, "../../dist");
export const CLI = join(DIST, "cli.cjs");
