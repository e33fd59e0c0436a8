import { describe, expect, test } from "vitest";
import { merged, OK, placeOf, withOperation } from "./support.js";

const auth = (scheme: string) => ({
  "x-ebnf-openapi": { addSecurity: [{ [scheme]: [] }], securedResponses: { 401: { description: scheme } } },
});
const removal = {
  overlay: "1.0.0",
  info: { title: "T", version: "1" },
  actions: [{ target: "$..['401']", remove: true }],
};

describe("securedResponses", () => {
  test.each([
    { name: "an operation under the root security", given: [withOperation(OK), auth("A")], want: "A" },
    { name: "an operation that a later overlay adds", given: [auth("A"), withOperation(OK)], want: "A" },
    { name: "the first of two wins", given: [withOperation(OK), auth("A"), auth("B")], want: "A" },
    {
      name: "an operation that names one scheme",
      given: [withOperation({ ...OK, security: [{ B: ["read"] }] }), auth("A"), auth("B")],
      want: "B",
    },
    {
      name: "an operation's own response",
      given: [withOperation({ responses: { 401: { description: "Own" } } }), auth("A")],
      want: "Own",
    },
    {
      name: "a public operation",
      given: [withOperation({ ...OK, security: [] }), auth("A")],
      want: undefined,
    },
    {
      name: "an operation made public later",
      given: [withOperation(OK), auth("A"), withOperation({ security: [] })],
      want: undefined,
    },
    { name: "a response removed later", given: [withOperation(OK), auth("A"), removal], want: undefined },
  ])("$name", async ({ given, want }) => {
    const { root, labels } = await merged({}, given);
    expect(root.paths["/a"].post.responses[401]?.description).toBe(want);
    expect(labels).toEqual([]);
  });
});

test("addSecurity adds each alternative once, and the key is not written", async () => {
  const { root, originAt } = await merged({ security: [{ Own: [] }] }, [auth("A"), auth("B"), auth("A")]);
  expect(root).toEqual({ security: [{ Own: [] }, { A: [] }, { B: [] }] });
  expect(placeOf(originAt("security", 2))).toBe("2.yaml:3");
});

test.each([
  ["3.0.3", "x-webhooks"],
  ["3.1.0", "webhooks"],
])("everyWebhook fills the gaps of earlier and later webhooks in %s", async (openapi, key) => {
  const header = { name: "X-Signature", in: "header" };
  const { root } = await merged(
    { openapi, [key]: { early: { post: { parameters: [{ ...header, description: "Own" }] } } } },
    [
      {
        "x-ebnf-openapi": {
          everyWebhook: { parameters: [{ ...header, description: "Shared", required: true }] },
        },
      },
      { webhooks: { late: { post: OK } } },
    ],
  );
  expect(root[key].early.post.parameters).toEqual([{ ...header, description: "Own", required: true }]);
  expect(root[key].late.post.parameters).toEqual([{ ...header, description: "Shared", required: true }]);
});

test.each([
  { given: "x-ebnf-openapi: []", line: 1, says: "a map with `addSecurity`" },
  { given: "x-ebnf-openapi:\n  addSecurty: []", line: 2, says: "Did you mean `addSecurity`?" },
  { given: "x-ebnf-openapi:\n  addSecurity: [A]", line: 2, says: "a security requirement" },
  { given: "x-ebnf-openapi:\n  securedResponses: { denied: {} }", line: 2, says: "status codes" },
])("a fault in the key is reported: $says", async ({ given, line, says }) => {
  const { labels, findings } = await merged({}, [given]);
  expect(labels).toEqual([`overlay-invalid 1.yaml:${line}`]);
  expect(findings[0].remedy).toContain(says);
});
