import { expect, test } from "vitest";
import { inCase, plural } from "../../src/dictionary/spelling.js";

test.each(
  Object.entries({
    address: "addresses",
    status: "statuses",
    box: "boxes",
    batch: "batches",
    tags: "tags",
    entry: "entries",
    key: "keys",
    page: "pages",
  }),
)("the plural of %s is %s", (given, want) => {
  expect(plural(given)).toBe(want);
});

test.each([
  ["clientId", "client_id", "clientId"],
  ["client_id", "client_id", "clientId"],
  ["Ship-To", "ship_to", "shipTo"],
  ["HTTPCode", "http_code", "httpCode"],
  ["userIDs", "user_ids", "userIds"],
  ["address1", "address1", "address1"],
  ["line2Text", "line2_text", "line2Text"],
  ["_links", "_links", "_links"],
  ["größeÜber", "größe_über", "größeÜber"],
])("%s is %s in snake case and %s in camel case", (given, snake, camel) => {
  expect([inCase(given, "snake"), inCase(given, "camel")]).toEqual([snake, camel]);
});
