import { describe, expect, test } from "vitest";
import { actions, buildOf, PUBLIC, TWO_VERSIONS } from "./support.js";

const DICTIONARY = `(* Endpoint: GET /tickets
   @response 200 ticket
   @security Key read *)
list = [ zzDebug: boolean ] (* @audience internal *)
  + [ q: string ] ;
(* Endpoint: POST /zzPurge
   @audience internal
   @tag zzAdmin
   @security Key zzWrite
   @security zzStaff
   @response 204
   @response 200 zzReport *)
zzPurge = zzWhy: string + [ note ] ;
ticket = subject: string
  + zzScore: number (* @audience internal *)
  + [ state ] + [ owner: string ] ;
state = "open"
  | "zzHeld" (* @audience internal *)
  ;
zzReport = zzCount: integer ;
note = text: string ;`;
const flows = { clientCredentials: { tokenUrl: "https://a.test/t", scopes: { read: "r", zzWrite: "w" } } };
const SECURITY = {
  components: {
    securitySchemes: { Key: { type: "oauth2", flows }, zzStaff: { type: "http", scheme: "basic" } },
  },
};
const CONFIG = { ...PUBLIC, severity: { "edition-incomplete": "off" } };
const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });
const answering = (schema: object, more = {}) => ({
  responses: { 200: { description: "d", content: { "application/json": { schema, ...more } } } },
});
const onTicket = (ticket: object) => ({ components: { schemas: { ticket } } });
const TICKET = "$.components.schemas.ticket";

const publicWith = (overlay: object, config = {}, files = {}) =>
  buildOf(
    { "api.ebnf": DICTIONARY, "a.yaml": SECURITY, "b.yaml": overlay, ...files },
    { ...CONFIG, ...config },
    "public",
  );

describe("an overlay brings nothing back, and does not fail", () => {
  test.each<[string, object, ((root: any) => unknown)?, unknown?]>([
    [
      "a hidden operation",
      {
        paths: { "/zzPurge": { summary: "zz", post: { description: "zz", ...answering(ref("zzExtra")) } } },
        components: { schemas: { zzExtra: {} } },
      },
    ],
    [
      "tags",
      { tags: [{ name: "zzAdmin" }, { name: "Guide" }], "x-tagGroups": [{ name: "zzG", tags: ["zzAdmin"] }] },
      (root) => root.tags,
      [{ name: "tickets" }, { name: "Guide" }],
    ],
    [
      "a field",
      onTicket({ required: ["zzScore", "owner"], properties: { zzScore: { maximum: 1 } } }),
      (root) => root.components.schemas.ticket.required,
      ["subject", "owner"],
    ],
    [
      "a schema and a value",
      { components: { schemas: { zzReport: { title: "zz" }, state: { enum: ["zzHeld", "shut"] } } } },
      (root) => root.components.schemas.state.enum,
      ["open", "shut"],
    ],
    [
      "a parameter",
      {
        paths: { "/tickets": { get: { parameters: [{ name: "zzDebug", in: "query", description: "d" }] } } },
      },
    ],
    [
      "a parameter that it moves",
      actions([
        {
          target: "$.paths['/tickets']",
          update: { parameters: [{ name: "zzDebug", in: "query", schema: {} }] },
        },
      ]),
    ],
    [
      "examples",
      onTicket({ example: { subject: "s", zzScore: 1, state: "zzHeld" } }),
      (root) => root.components.schemas.ticket.example,
      { subject: "s" },
    ],
    [
      "a link",
      {
        paths: {
          "/tickets": { get: { responses: { 200: { links: { zzL: { operationId: "zzPurge" } } } } } },
        },
      },
    ],
    [
      "targets",
      actions(
        [
          { target: "$.paths['/zzPurge'].post", update: { "x-a": 1 } },
          { target: "$.paths['/zzPurge'].post['x-a']", remove: true },
          { target: `${TICKET}.properties['zzScore','owner']`, update: { title: "t" } },
        ],
        { "x-dictionary-wins": true },
      ),
    ],
    [
      "an index",
      actions([
        { target: "$.paths['/tickets'].get.parameters[0]", update: { description: "zz" } },
        { target: "$.paths['/tickets'].get.parameters[1]", update: { description: "q" } },
      ]),
      (root) => root.paths["/tickets"].get.parameters[0].description,
      "q",
    ],
    [
      "a list that it expects and replaces",
      actions(
        [
          { target: `${TICKET}.required`, "x-expect": ["subject", "zzScore"], remove: true },
          { target: TICKET, update: { required: ["zzScore", "owner"] } },
        ],
        { "x-dictionary-wins": true },
      ),
      (root) => root.components.schemas.ticket.required,
      ["owner"],
    ],
    [
      "a schema that it restates in another form",
      actions([
        { target: `${TICKET}.properties`, remove: true },
        { target: TICKET, update: { allOf: [{ properties: { subject: {}, zzScore: {} } }] } },
      ]),
    ],
    [
      "an operation that it marks",
      {
        paths: { "/zzNew": { get: { "x-internal": true, tags: ["zzT"], ...answering(ref("zzNew")) } } },
        tags: [{ name: "zzT" }],
        components: { schemas: { zzNew: {} } },
      },
    ],
    [
      "a schema that it marks",
      {
        components: {
          schemas: {
            zzS: { "x-audience": "staff" },
            ticket: { properties: { zzList: { type: "array", items: ref("zzS") } } },
          },
        },
      },
    ],
    [
      "a map of a schema that it marks, but not a record that allows it besides",
      {
        components: {
          schemas: {
            zzS: { "x-internal": true },
            ticket: {
              properties: {
                zzMap: { type: "object", additionalProperties: ref("zzS") },
                open: { properties: { k: {} }, additionalProperties: ref("zzS") },
              },
            },
          },
        },
      },
      (root) => root.components.schemas.ticket.properties.open,
      { properties: { k: {} } },
    ],
    [
      "a hidden path that it copies",
      actions([
        { target: "$.paths", update: { "/zzCopy": {} } },
        { target: "$.paths['/zzCopy']", copy: "$.paths['/zzPurge']" },
        { target: "$.paths['/zzCopy'].post", update: { operationId: "zzC" } },
      ]),
    ],
    [
      "schemas that it copies",
      actions([
        { target: "$.components.schemas", update: { Ticket: {}, zzCopy: {} } },
        { target: "$.components.schemas.Ticket", copy: TICKET },
        { target: "$.components.schemas.zzCopy", copy: "$.components.schemas.zzReport" },
        { target: "$.components.schemas.Ticket", update: { properties: { zzScore: { title: "t" } } } },
      ]),
    ],
    [
      "a component that it makes from a hidden use",
      actions([
        { target: "$.components", update: { responses: { done: {} } } },
        { target: "$.components.responses.done", copy: "$.paths['/zzPurge'].post.responses['204']" },
        {
          target: "$.paths['/tickets'].get.responses",
          update: { 204: { $ref: "#/components/responses/done" } },
        },
      ]),
      (root) => root.components.responses.done,
      { description: "No Content" },
    ],
    [
      "a server that it marks",
      { servers: [{ url: "https://zz.test", "x-internal": true }, { url: "https://a.test" }] },
    ],
    [
      "a field called x-internal",
      onTicket({ properties: { "x-internal": { type: "string" } } }),
      (root) => Object.keys(root.components.schemas.ticket.properties).length,
      4,
    ],
    [
      "a rule that only it still needs",
      { paths: { "/notes": { get: answering(ref("note")) } } },
      (root) => root.components.schemas.note.required,
      ["text"],
    ],
  ])("%s", async (_, overlay, part = () => undefined, want) => {
    const { root, labels, published } = await publicWith(overlay);
    expect(labels).toEqual([]);
    expect((await published()).match(/.{0,40}zz.{0,40}/gi)).toBeNull();
    expect(part(root)).toEqual(want);
  });
});

test.each([
  ["owner", onTicket({ properties: { owner: { "x-internal": true } } })],
  ["state", { components: { schemas: { state: { "x-internal": true } } } }],
  ["tickets", { paths: { "/tickets": { "x-internal": true }, "/n": { get: answering({}) } } }],
])("what an overlay marks leaves the dictionary page too: %s", async (name, overlay) => {
  expect(await (await publicWith(overlay)).published()).not.toMatch(new RegExp(`\\b${name}\\b`));
});

test.each([
  [
    {
      paths: {
        "/n": {
          get: {
            parameters: [{ name: "k", in: "query", required: true, "x-internal": true }],
            ...answering({}),
          },
        },
      },
    },
    "edition-unusable",
  ],
  [
    {
      paths: {
        "/n": {
          post: { requestBody: { content: { "application/json": { schema: ref("n") } } }, ...answering({}) },
        },
      },
      components: { schemas: { n: { required: ["k"], properties: { k: { "x-internal": true } } } } },
    },
    "edition-unusable",
  ],
  [{ components: { securitySchemes: { Key: { "x-internal": true } } } }, "edition-unusable"],
  [{ info: { description: "Call `zzPurge` first." } }, "edition-leak"],
  [actions([{ target: "$.paths['/none']", remove: true }]), "overlay-no-match"],
  [onTicket({ properties: { more: ref("none") } }), "unresolved-ref"],
])("an overlay is still judged: %j", async (overlay, code) => {
  expect((await publicWith(overlay)).findings.map((found) => found.code)).toEqual([code]);
});

test("an edition's own settings and overlays come after the project's", async () => {
  const edition = {
    info: { title: "Open" },
    servers: [{ url: "https://a.test" }],
    security: [],
    openapi: 3.1,
    overlays: ["own.yaml"],
  };
  const { root } = await publicWith(
    {
      info: { title: "zz", description: "d" },
      servers: [{ url: "https://zz.test" }],
      security: [{ zzStaff: [] }],
    },
    { editions: { public: edition } },
    { "own.yaml": onTicket({ properties: { zzScore: { type: "string" } } }) },
  );
  expect(root).toMatchObject({
    openapi: "3.1.0",
    info: { title: "Open", description: "d" },
    servers: edition.servers,
    security: [],
  });
  expect(JSON.stringify(root).match(/zz\w*/g)).toEqual(["zzScore"]);
});

test("an overlay may be about any version", async () => {
  const files = {
    "api.ebnf":
      "(* Endpoint: POST /old\n @removed v2 *)\n(* Endpoint: POST /new\n @added v2 *)\na = n: string (* @removed v2 *)\n + n: integer (* @added v2 *)\n;",
    "a.yaml": { paths: { "/old": { post: { summary: "Old" } }, "/new": { post: { summary: "New" } } } },
    "b.yaml": actions(
      [
        { target: "$.paths['/old'].post", update: { "x-old": true } },
        { target: "$.components.schemas.a.properties.n.type", "x-expect": "integer", remove: true },
        { target: "$.components.schemas.a.properties.n", update: { type: "number" } },
      ],
      { "x-dictionary-wins": true },
    ),
  };
  const [now, old] = [await buildOf(files, TWO_VERSIONS), await buildOf(files, TWO_VERSIONS, "old")];
  expect(now.labels).toEqual([]);
  expect(
    [now, old].map(({ root, schemas }) => [Object.keys(root.paths), schemas.a.properties.n.type]),
  ).toEqual([
    [["/new"], "number"],
    [["/old"], "string"],
  ]);
  expect(old.root.paths["/old"].post).toMatchObject({ summary: "Old", "x-old": true });
});
