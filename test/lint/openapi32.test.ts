import { expect, test } from "vitest";
import { lint, summary } from "./support.js";

test("the shipped rules reach the operations that are new in 3.2", async () => {
  const operation = () => ({
    operationId: "a",
    tags: ["t"],
    responses: { 429: { description: "Slow down." } },
  });
  const paths = { "/a": { query: operation(), additionalOperations: { PURGE: operation() } } };
  const found = summary(await lint({ openapi: "3.2.0", info: { title: "T", version: "1" }, paths }));
  for (const place of ["/paths/~1a/query", "/paths/~1a/additionalOperations/PURGE"]) {
    expect(found).toContain(`operation-description warn ${place}`);
    expect(found).toContain(`rate-limit-retry-after warn ${place}/responses/429`);
  }
});
