import { describe, expect, test } from "vitest";
import { changesBetween, json, ref, specOf } from "./support/specs.js";

const text = { type: "string" };
const colours = (...values) => ({ enum: values });
const get = (operation, more = {}) => ({ paths: { "/it": { get: operation } }, ...more });
const query = (more = {}) => ({ parameters: [{ name: "q", in: "query", schema: text, ...more }] });
const answers = (response) => get({ responses: { 200: response } });
const hook = (schema, key = "webhooks") => ({ [key]: { sent: { post: { requestBody: json(schema) } } } });
const callback = (schema) =>
  get({ callbacks: { done: { "{$url}": { post: { requestBody: json(schema) } } } } });
const bearer = { type: "http", scheme: "bearer" };
const secured = (security, securitySchemes: object = { A: bearer, B: bearer }) =>
  get({}, { security, components: { securitySchemes } });
const withId = (route, name) => ({
  paths: { [route]: { get: { parameters: [{ name, in: "path", schema: text }] } } },
});

const listOf = (items) => ({ type: "array", items });
const stream = (media) => answers({ content: { "application/jsonl": media } });
const until = (date) => get({ "x-sunset": date });
const callbacks = (bodies) =>
  get({
    callbacks: Object.fromEntries(
      Object.entries(bodies).map(([name, schema]) => [
        name,
        { "{$url}": { post: { requestBody: json(schema) } } },
      ]),
    ),
  });
const inRegions = (...regions) =>
  get(
    {},
    {
      servers: [
        { url: "https://{region}.example", variables: { region: { default: regions[0], enum: regions } } },
      ],
    },
  );

const ROWS = [
  {
    name: "a prefix that moves from the server to the paths",
    old: get({}, { servers: [{ url: "https://a.example/v1" }] }),
    now: { paths: { "/v1/it": { get: {} } }, servers: [{ url: "https://a.example" }] },
    want: ["risky: The list of servers has handed `/v1` to the paths."],
  },
  {
    name: "and back, to another host",
    old: { paths: { "/v1/it": { get: {} } }, servers: [{ url: "https://a.example" }] },
    now: get({}, { servers: [{ url: "https://b.example/v1" }] }),
    want: [
      "risky: The list of servers has taken `/v1`",
      "risky: The list of servers no longer has `https://a.example/v1`.",
    ],
  },
  {
    name: "the loss of all security",
    old: secured([{ A: [] }]),
    now: get({}),
    want: ["risky: Security now asks for no credentials"],
  },

  { name: "a new operation", old: {}, now: get({}), want: ["safe: GET /it is new."] },
  { name: "a removed operation", old: get({}), now: {}, want: ["breaking: GET /it is gone."] },
  {
    name: "a moved operation is still compared",
    old: get({ operationId: "it" }),
    now: { paths: { "/v2/thing": { get: { operationId: "it", ...query({ required: true }) } } } },
    want: [
      "breaking: GET /it is gone; it seems to have become GET /v2/thing",
      "breaking: The query parameter `q` is new and required. Breaks the request of GET /v2/thing.",
    ],
  },
  {
    name: "a path much like a removed one",
    old: { paths: { "/letter": { get: {} } } },
    now: { paths: { "/letters": { get: {} } } },
    want: ["breaking: GET /letter is gone; it may have become GET /letters", "safe: GET /letters is new."],
  },
  {
    name: "a renamed path parameter",
    old: withId("/it/{id}", "id"),
    now: withId("/it/{key}", "key"),
    want: [],
  },
  { name: "another operationId", old: get({ operationId: "a" }), now: get({ operationId: "b" }), want: [] },
  {
    name: "a parameter moved to the path item",
    old: get(query()),
    now: { paths: { "/it": { ...query(), get: {} } } },
    want: [],
  },
  {
    name: "a header's case",
    old: get(query({ in: "header" })),
    now: get(query({ in: "header", name: "Q" })),
    want: [],
  },
  {
    name: "a parameter made required",
    old: get(query()),
    now: get(query({ required: true })),
    want: ["breaking: The query parameter `q` is now required."],
  },
  {
    name: "a dropped parameter",
    old: get(query()),
    now: get({}),
    want: ["risky: The query parameter `q` is gone"],
  },
  {
    name: "a parameter's type",
    old: get(query()),
    now: get(query({ schema: { type: "integer" } })),
    want: ["breaking: `q` was a string, and is now an integer."],
  },
  {
    name: "a list written another way",
    old: get(query({ schema: { type: "array" } })),
    now: get(query({ schema: { type: "array" }, explode: false })),
    want: ["breaking: The query parameter `q` is now written as `style: form, explode: false`"],
  },
  {
    name: "another default",
    old: get(query({ schema: { default: 1 } })),
    now: get(query({ schema: { default: 2 } })),
    want: ["risky: `q` now has the default 2, in place of 1."],
  },
  {
    name: "a required body",
    old: get({}),
    now: get({ requestBody: { required: true, ...json(text) } }),
    want: ["breaking: The request body is new and required."],
  },
  {
    name: "a media type replaced",
    old: get({ requestBody: json(text) }),
    now: get({ requestBody: { content: { "text/plain": {} } } }),
    want: [
      "breaking: The request body no longer has `application/json` content.",
      "safe: The request body now has `text/plain`",
    ],
  },
  {
    name: "a media type under a wildcard",
    old: get({ requestBody: json({}) }),
    now: get({ requestBody: { content: { "*/*": {} } } }),
    want: ["safe: The request body now has `*/*`"],
  },
  {
    name: "another success status",
    old: answers({}),
    now: get({ responses: { 201: {}, 404: {} } }),
    want: [
      "breaking: The 200 response is gone",
      "risky: The 201 response is new.",
      "safe: The 404 response is new.",
    ],
  },
  {
    name: "a promised header",
    old: answers({ headers: { Id: { required: true } } }),
    now: answers({}),
    want: ["breaking: The header `Id` is gone"],
  },
  {
    name: "a response's enum grows",
    old: answers(json(colours("red"))),
    now: answers(json(colours("red", "blue"))),
    want: ['breaking: The body now allows "blue". Breaks the response of GET /it.'],
  },
  {
    name: "a response's enum shrinks",
    old: answers(json(colours("red", "blue"))),
    now: answers(json(colours("red"))),
    want: ["safe: The body no longer allows"],
  },
  {
    name: "a response promises a field no more",
    old: answers(json({ required: ["a"], properties: { a: text, b: text } })),
    now: answers(json({ required: ["c"], properties: { c: text } })),
    want: [
      "breaking: The body no longer has the required field `a`",
      "risky: The body no longer has the optional field `b`",
      "safe: The body has the new required field `c`",
    ],
  },
  {
    name: "a closed response loses a field that it still requires",
    old: answers(json({ required: ["a"], properties: { a: text }, additionalProperties: false })),
    now: answers(json({ required: ["a"], additionalProperties: false })),
    want: ["breaking: The body now both requires and refuses `a`"],
  },
  {
    name: "a change to a record that nothing fits",
    old: answers(json({ allOf: [{ additionalProperties: false }, { required: ["a"] }] })),
    now: answers(json({ allOf: [{ additionalProperties: false }, { required: ["a", "b"] }] })),
    want: ["unjudged: The body has changed, but both requires and refuses `a`"],
  },
  {
    name: "a write-only field plays no part in a response",
    old: answers(json({ properties: { a: text, b: { ...text, writeOnly: true } } })),
    now: answers(json({ properties: { a: text } })),
    want: [],
  },
  {
    name: "nor a read-only one in a request",
    old: get({ requestBody: json({ properties: { a: text } }) }),
    now: get({
      requestBody: json({ required: ["id"], properties: { a: text, id: { ...text, readOnly: true } } }),
    }),
    want: [],
  },
  {
    name: "one edit that goes both ways is told once",
    old: get(
      { requestBody: json(ref("colour")), responses: { 200: json(ref("colour")) } },
      { components: { schemas: { colour: colours("red") } } },
    ),
    now: get(
      { requestBody: json(ref("colour")), responses: { 200: json(ref("colour")) } },
      { components: { schemas: { colour: colours("red", "blue") } } },
    ),
    want: [
      'breaking: `colour` now allows "blue". Breaks the response of GET /it. Safe for the request of GET /it.',
    ],
  },
  {
    name: "a webhook is received",
    old: hook(colours("red")),
    now: hook(colours("red", "blue")),
    want: ['breaking: The body now allows "blue". Breaks the request of the webhook sent.'],
  },
  {
    name: "so is a callback",
    old: callback(colours("red", "blue")),
    now: callback(colours("red")),
    want: ['safe: The body no longer allows "blue"'],
  },
  { name: "a webhook in 3.0 and 3.1", old: hook(text, "x-webhooks"), now: hook(text), want: [] },
  {
    name: "credentials where there were none",
    old: secured([]),
    now: secured([{ A: [] }]),
    want: ["breaking: Security now asks for `A`, in place of no credentials."],
  },
  {
    name: "another way in",
    old: secured([{ A: [] }]),
    now: secured([{ A: [] }, { B: [] }]),
    want: ["safe: Security now asks for `A` or `B`"],
  },
  {
    name: "another token of the same kind",
    old: secured([{ A: [] }]),
    now: secured([{ B: [] }]),
    want: ["breaking: Security now asks for `B`"],
  },
  {
    name: "another scope",
    old: secured([{ A: ["read"] }]),
    now: secured([{ A: ["read", "write"] }]),
    want: ["breaking: Security now asks for `A` (read, write)"],
  },
  {
    name: "a renamed scheme",
    old: secured([{ A: [] }], { A: bearer }),
    now: secured([{ B: [] }], { B: bearer }),
    want: [],
  },
  {
    name: "a scheme's header",
    old: secured([{ A: [] }], { A: { type: "apiKey", in: "header", name: "Key" } }),
    now: secured([{ A: [] }], { A: { type: "apiKey", in: "header", name: "Token" } }),
    want: ["breaking: The security scheme `A` now has `name: token`, in place of `name: key`."],
  },
  {
    name: "a server that is gone",
    old: get({}, { servers: [{ url: "https://a.example" }] }),
    now: get({}),
    want: ["risky: The list of servers no longer has `https://a.example`."],
  },
  {
    name: "a deprecated operation",
    old: get({}),
    now: get({ deprecated: true }),
    want: ["safe: GET /it is now deprecated."],
  },
  ...[
    { old: { type: "integer" }, now: text, want: ["safe"] },
    { old: { type: "integer" }, now: { ...text, maxLength: 2 }, want: ["breaking"] },
    { old: colours(1, true), now: colours("1", "true"), want: ["safe"] },
    { old: colours("01"), now: colours(1), want: ["breaking"] },
    { old: { type: ["string", "null"] }, now: text, want: ["safe"] },
    { old: text, now: listOf(text), want: ["safe"] },
    { old: text, now: listOf({ type: "integer" }), want: ["breaking", "safe"] },
    { old: text, now: { ...listOf(text), minItems: 2 }, want: ["breaking"] },
    { old: listOf(text), now: text, want: ["breaking"] },
  ].map(({ old, now, want }) => ({
    name: `the text of ${JSON.stringify(old)} read as ${JSON.stringify(now)}`,
    old: get(query({ schema: old })),
    now: get(query({ schema: now })),
    want,
  })),
  { name: "explode on one value", old: get(query()), now: get(query({ explode: false })), want: [] },
  {
    name: "a querystring's name and fields",
    old: get({ parameters: [{ name: "a", in: "querystring", ...json(text) }] }),
    now: get({ parameters: [{ name: "b", in: "querystring", ...json({ type: "integer" }) }] }),
    want: ["breaking: `b` was a string, and is now an integer."],
  },
  {
    name: "a stream's items",
    old: stream({ itemSchema: text }),
    now: stream({ itemSchema: { type: "integer" } }),
    want: ["breaking: The body was a string, and is now an integer."],
  },
  {
    name: "a list becomes a stream",
    old: stream({ schema: listOf(text) }),
    now: stream({ itemSchema: text }),
    want: [],
  },
  {
    name: "a new part with an encoding",
    old: stream({ schema: { properties: { a: text } } }),
    now: stream({
      schema: { properties: { a: text, b: text } },
      encoding: { b: { contentType: "text/csv" } },
    }),
    want: ["safe: The body has the new optional field `b`"],
  },
  {
    name: "the content type that a file part had anyway",
    old: stream({ schema: { properties: { a: { format: "binary" } } } }),
    now: stream({
      schema: { properties: { a: { format: "binary" } } },
      encoding: { a: { contentType: "application/octet-stream" } },
    }),
    want: [],
  },
  {
    name: "another encoding for a part",
    old: stream({ schema: { properties: { a: text } } }),
    now: stream({ schema: { properties: { a: text } }, encoding: { a: { contentType: "text/csv" } } }),
    want: ["unjudged: The 200 response has a change in `encoding.a`"],
  },
  {
    name: "3.2's methods",
    old: { paths: { "/it": { query: {}, additionalOperations: { COPY: {} } } } },
    now: {},
    want: ["breaking: COPY /it is gone.", "breaking: QUERY /it is gone."],
  },
  {
    name: "a lone default covered success",
    old: get({ responses: { default: json(text) } }),
    now: answers(json({ type: "integer" })),
    want: ["breaking: The body was a string", "safe: The default response is gone"],
  },
  {
    name: "a range narrows to one status",
    old: get({ responses: { "2XX": json(text) } }),
    now: answers(json(text)),
    want: ["safe: The 2XX response is gone"],
  },
  {
    name: "callbacks that share a URL",
    old: callbacks({ a: text, b: colours(1) }),
    now: callbacks({ b: colours(1), a: text }),
    want: [],
  },
  { name: "a renamed callback", old: callbacks({ a: text }), now: callbacks({ b: text }), want: [] },
  {
    name: "a server variable's values and default",
    old: inRegions("eu", "us", "ap"),
    now: inRegions("us", "eu"),
    want: [
      "risky: The list of servers no longer gives `https://eu.example` by default.",
      "risky: The list of servers no longer has `https://ap.example`.",
    ],
  },
  {
    name: "a URL becomes a template",
    old: get({}, { servers: [{ url: "https://us.example/" }] }),
    now: inRegions("eu", "us"),
    want: [],
  },
  {
    name: "an enum that was said to grow",
    old: answers(json({ ...colours("red"), "x-extensible-enum": true })),
    now: answers(json({ ...colours("red", "blue"), "x-extensible-enum": true })),
    want: ['safe: The body now allows "blue"'],
  },
  {
    name: "one that is only now said to",
    old: answers(json(colours("red"))),
    now: answers(json({ ...colours("red", "blue"), "x-extensible-enum": true })),
    want: ['breaking: The body now allows "blue"'],
  },
  {
    name: "gone after its sunset",
    old: until("2001-01-31"),
    now: {},
    want: ["safe: GET /it is gone, after its sunset on 2001-01-31."],
  },
  {
    name: "gone before it",
    old: until("2999-01-31"),
    now: {},
    want: ["breaking: GET /it is gone, before its sunset"],
  },
  {
    name: "gone with no date",
    old: until(2001),
    now: {},
    want: ["breaking: GET /it is gone, and its `x-sunset`, `2001`, is no date"],
  },
  {
    name: "an earlier sunset",
    old: until("2999-01-31"),
    now: until("2998-01-31"),
    want: ["breaking: GET /it now has its sunset on 2998-01-31"],
  },
  {
    name: "a sunset in the past",
    old: get({}),
    now: until("2001-01-31"),
    want: ["risky: GET /it now has its sunset on 2001-01-31, which has passed."],
  },
  {
    name: "one change to several operations",
    old: { paths: { "/a": { get: {}, put: {} } } },
    now: { paths: { "/a": { get: { responses: { 429: {} } }, put: { responses: { 429: {} } } } } },
    want: ["safe: The 429 response is new. Safe for the responses of GET /a and PUT /a."],
  },
];

describe("a change to an operation", () => {
  test.each(ROWS)("$name", ({ old, now, want }) => {
    const changes = changesBetween(specOf(old), specOf(now)).map((change) => change.replace(" 1:", ":"));
    expect(changes.sort()).toEqual(want.map((start) => expect.stringContaining(start)));
  });
});
