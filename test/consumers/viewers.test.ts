import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { launchChromium } from "../../tools/consumers/browser.js";
import { built, fieldsIn, operationsWithBodies, PACKAGES, SPECS } from "./projects.js";
import { unseenFields } from "./read-page.js";
import { VIEWERS } from "./viewers.js";

/** How long a page may show nothing new, in milliseconds. Only a failing test waits that long. */
const PATIENCE = Number(process.env.PATIENCE ?? 30_000);

let browser: any;
beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(() => browser?.close());

/** Swagger UI follows no `$ref` of 3.1 in a page from a file, so the page gets an address. No request leaves the browser. */
async function open(root: object, start: string) {
  const spec = JSON.stringify(root).replaceAll("<", "\\u003c");
  const body = `<!doctype html><meta charset="utf-8"><div id="app"></div><script>const spec = ${spec}</script>${start}`;
  const page = await browser.newPage({ reducedMotion: "reduce" });
  await page.route("**", (route: any) => {
    const { origin, pathname } = new URL(route.request().url());
    if (origin !== "http://localhost") return route.abort();
    return route.fulfill(
      pathname === "/" ? { body, contentType: "text/html" } : { path: join(PACKAGES, pathname) },
    );
  });
  await page.goto("http://localhost/");
  return page;
}

test.each(SPECS)("the viewers show every field of $name in $version", async (spec) => {
  const { root } = await built(spec);
  const operations = operationsWithBodies(root);
  const unseen: string[] = [];
  for (const { name, start, section, close, hidesWriteOnlyIn, showsWebhooksOf30, ...selectors } of VIEWERS) {
    const page = await open(root, start);
    for (const operation of operations) {
      if (operation.section === "x-webhooks" && !showsWebhooksOf30) continue;
      const schemasOf = (isRequest: boolean) =>
        operation.bodies.filter(({ part }) => (part === "request") === isRequest).map(({ schema }) => schema);
      const wanted = {
        request: fieldsIn(
          root,
          schemasOf(true),
          hidesWriteOnlyIn === spec.version ? ["readOnly", "writeOnly"] : ["readOnly"],
        ),
        responses: fieldsIn(root, schemasOf(false), ["writeOnly"]),
      };
      const task = { ...selectors, section: section(operation), wanted, patience: PATIENCE };
      const names: string[] = await page.evaluate(unseenFields, task);
      if (close) await page.$$eval(close, (buttons: any[]) => buttons.forEach((button) => button.click()));
      if (names.length > 0) unseen.push(`${name}, ${operation.id}: ${names.join(", ")}`);
    }
    await page.close();
  }
  expect(operations.length).toBeGreaterThan(0);
  expect(unseen).toEqual([]);
});
