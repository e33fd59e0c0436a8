import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { build } from "../src/index.js";
import { VERSIONS } from "./support/compile.js";
import { ROOT } from "./support/scratch.js";

describe.each(readdirSync(join(ROOT, "examples")))("the example %s", (name) => {
  test.each(VERSIONS)("builds with no finding in OpenAPI %s", async (openapi) => {
    const { ok, findings } = await build({ cwd: join(ROOT, "examples", name), openapi });
    expect({ ok, findings }).toEqual({ ok: true, findings: [] });
  });
});
