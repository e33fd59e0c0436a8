import { once } from "node:events";
import { createServer } from "node:http";
import { describe, expect, onTestFinished, test } from "vitest";
import { createHost } from "../../src/io/host.js";
import { loadSpec } from "../../src/spec/load.js";
import {
  merged,
  OK,
  placeOf,
  readFrom,
  ref,
  sourceOf,
  withOperation,
  withSchemas,
} from "../overlay/support.js";

const to = ($ref: string) => ({ $ref });
const list = (items: object) => ({ type: "array", items });
const string = { type: "string" };
const action = (action: object) => ({
  overlay: "1.0.0",
  info: { title: "T", version: "1" },
  actions: [action],
});

describe("bundling", () => {
  test.each([
    {
      name: "files that refer to each other",
      given: withSchemas({ store: to("parts/shelf.yaml") }),
      files: { "parts/shelf.yaml": list(to("bin.yaml")), "parts/bin.yaml": list(to("shelf.yaml")) },
      want: withSchemas({ store: list(ref("bin")), bin: list(ref("store")) }),
    },
    {
      name: "a pointer, and local references in the other file",
      given: withSchemas({ a: list(to("my%20types.yaml#/b")) }),
      files: { "my types.yaml": { b: list(to("#/c d")), "c d": string, unused: {} } },
      want: withSchemas({ a: list(ref("b")), b: list(ref("c_d")), c_d: string }),
    },
    {
      name: "a name that the spec uses for something else",
      base: withSchemas({ box: string }),
      given: withSchemas({ a: list(to("box.yaml")), b: list(ref("box")) }),
      files: { "box.yaml": list(to("box.yaml")) },
      want: withSchemas({
        box: string,
        a: list(ref("box-2")),
        b: list(ref("box")),
        "box-2": list(ref("box-2")),
      }),
    },
    {
      name: "a file in the other version's style",
      base: { openapi: "3.1.0" },
      given: withSchemas({ a: list(to("b.json")) }),
      files: { "b.json": '{ "$id": "https://example.com/b", "type": "string", "nullable": true }' },
      want: { openapi: "3.1.0", ...withSchemas({ a: list(ref("b")), b: { type: ["string", "null"] } }) },
    },
    {
      name: "a path item joins the spec's, and a response becomes a component",
      base: withOperation(OK),
      given: { paths: { "/a": to("a.yaml") } },
      files: {
        "a.yaml": { get: { responses: { 404: to("gone.yaml") } } },
        "gone.yaml": { description: "Gone" },
      },
      want: {
        paths: { "/a": { post: OK, get: { responses: { 404: ref("gone", "responses") } } } },
        components: { responses: { gone: { description: "Gone" } } },
      },
    },
    {
      name: "an anchor, from outside its file and from inside",
      given: withSchemas({ a: list(to("types.yaml#tree")) }),
      files: { "types.yaml": { $defs: { "b c": { $anchor: "tree", ...list(to("#tree")) } } } },
      want: withSchemas({ a: list(ref("b_c")), b_c: list(ref("b_c")) }),
    },
    {
      name: "a discriminator's mapping",
      given: withSchemas({ a: { oneOf: [to("b.yaml")], discriminator: { mapping: { b: "b.yaml" } } } }),
      files: { "b.yaml": string },
      want: withSchemas({
        a: { oneOf: [ref("b")], discriminator: { mapping: { b: ref("b").$ref } } },
        b: string,
      }),
    },
    {
      name: "a reference back to the spec",
      base: withSchemas({ box: string }),
      given: withSchemas({ a: to("a.yaml") }),
      files: { "a.yaml": list(to("base.yaml#/components/schemas/box")) },
      want: withSchemas({ box: string, a: list(ref("box")) }),
    },
    {
      name: "a list from a file",
      given: { tags: to("tags.yaml") },
      files: { "tags.yaml": [{ name: "a" }] },
      want: { tags: [{ name: "a" }] },
    },
    {
      name: "an action's update",
      base: withSchemas({ a: {} }),
      given: action({ target: "$..a", update: list(to("b.yaml")) }),
      files: { "b.yaml": string },
      want: withSchemas({ a: list(ref("b")), b: string }),
    },
  ])("$name", async ({ base = {}, given, files, want }) => {
    for (const overlays of "overlay" in given ? [[given]] : [[given], [given, given]]) {
      const { root, labels } = await merged(base, overlays, { files });
      expect(root).toEqual(want);
      expect(labels).toEqual([]);
    }
  });

  test("origins point into the other files", async () => {
    const files = {
      "a.yaml": "\ntype: array\nitems: { $ref: 'b.yaml#/b' }",
      "b.yaml": "\n\nb:\n  type: string",
    };
    const { originAt } = await merged(withSchemas({ a: to("a.yaml") }), [], { files });
    const paths = [["a"], ["a", "type"], ["b"], ["b", "type"]];
    const places = paths.map((path) => placeOf(originAt("components", "schemas", ...path)));
    expect(places).toEqual(["base.yaml:3", "a.yaml:2", "b.yaml:3", "b.yaml:4"]);
  });

  test("a chain of 5,000 schemas in another file", async () => {
    const chain = Object.fromEntries(
      Array.from({ length: 5000 }, (_, n) => [`s${n}`, list(to(`#/s${n + 1}`))]),
    );
    const { root, labels } = await merged(withSchemas({ a: to("c.yaml#/s0") }), [], {
      files: { "c.yaml": { ...chain, s5000: string } },
    });
    expect(labels).toEqual([]);
    expect(root.components.schemas.s5000).toEqual(string);
  });
});

describe("findings", () => {
  const given = withSchemas({ a: to("a.yaml") });
  test.each([
    { name: "a missing file", overlays: [given], want: ["unresolved-ref 1.yaml:4"] },
    {
      name: "a missing part",
      overlays: [withSchemas({ a: to("a.yaml#/constructor") })],
      files: { "a.yaml": "b: 1" },
      want: ["unresolved-ref 1.yaml:4"],
    },
    {
      name: "a broken alias, at its own line",
      overlays: [given],
      files: { "a.yaml": "\n$ref: no.yaml" },
      want: ["unresolved-ref a.yaml:2"],
    },
    {
      name: "a local reference that only the spec could answer",
      overlays: [given],
      files: { "a.yaml": list(ref("a")) },
      want: ["unresolved-ref a.yaml:3"],
    },
    {
      name: "a file that is not YAML",
      overlays: [given],
      files: { "a.yaml": "a: [" },
      want: ["yaml-syntax a.yaml:1"],
    },
    {
      name: "aliases in a loop",
      overlays: [given],
      files: { "a.yaml": to("b.yaml"), "b.yaml": to("a.yaml") },
      want: ["unresolved-ref 1.yaml:4"],
    },
    {
      name: "a file that includes itself",
      overlays: [{ "x-a": to("a.yaml") }],
      files: { "a.yaml": { b: to("a.yaml") } },
      want: ["input-limit a.yaml:2"],
    },
    {
      name: "a reference that a later overlay removes",
      overlays: [given, action({ target: "$..a", remove: true })],
      want: [],
    },
  ])("$name", async ({ overlays, files, want }) => {
    expect((await merged({}, overlays, { files })).labels).toEqual(want);
  });

  test.each(["", "- a"])("%j is not a spec", async (text) => {
    const { value, findings } = await loadSpec(sourceOf("a.yaml", text), {
      host: createHost(readFrom()),
    });
    expect([value, findings[0].code]).toEqual([undefined, "invalid-spec"]);
  });
});

describe("remote references", () => {
  async function serve(pages: Record<string, string>) {
    const requests: string[] = [];
    const server = createServer(({ url = "" }, response) => {
      requests.push(url);
      response.writeHead(url === "/down" ? 503 : pages[url] ? 200 : 404).end(pages[url]);
    }).listen(0, "127.0.0.1");
    await once(server, "listening");
    onTestFinished(() => void server.close());
    return { requests, url: `http://127.0.0.1:${(server.address() as any).port}` };
  }

  test("nothing is fetched unasked, also from behind a local file", async () => {
    const { url, requests } = await serve({ "/a": "type: string" });
    const files = { "b.yaml": to(`${url}/a`) };
    const { labels } = await merged(withSchemas({ a: to(`${url}/a`), b: to("b.yaml") }), [], { files });
    expect(labels).toEqual(["remote-ref base.yaml:4", "remote-ref b.yaml:1"]);
    expect(requests).toEqual([]);
  });

  test("when allowed, each file is fetched once, and no externalValue is", async () => {
    const { url, requests } = await serve({
      "/v/a": "items: { $ref: b }",
      "/v/b": "type: string",
      "/e": "externalValue: big",
    });
    const base = {
      components: {
        schemas: { a: to(`${url}/v/a`), c: list(to(`${url}/v/b`)) },
        examples: { e: to(`${url}/e`) },
      },
    };
    const { root, labels } = await merged(base, [], { allowRemote: true });
    expect(labels).toEqual([]);
    expect(root.components.schemas).toEqual({ a: { items: ref("b") }, c: list(ref("b")), b: string });
    expect(requests.sort()).toEqual(["/e", "/v/a", "/v/b"]);
  });

  test("a 404 is a finding, and so is a remote file that names a local one", async () => {
    const { url } = await serve({ "/a": "items: { $ref: 'file:///project/b.yaml' }" });
    const base = withSchemas({ a: to(`${url}/a`), c: to(`${url}/c`) });
    const { labels } = await merged(base, [], { allowRemote: true, files: { "b.yaml": string } });
    expect(labels).toEqual(["unresolved-ref a:1", "unresolved-ref base.yaml:6"]);
  });

  test("a server that is down means that the command cannot run", async () => {
    const { url } = await serve({});
    const merging = merged(withSchemas({ a: to(`${url}/down`) }), [], { allowRemote: true });
    await expect(merging).rejects.toMatchObject({
      name: "CannotRun",
      message: expect.stringContaining("503"),
    });
  });
});

describe("a file that the spec holds already", () => {
  const files = { "b.yaml": list(to("c.yaml")), "c.yaml": list(to("b.yaml")) };
  const first = withSchemas({ a: list(to("b.yaml")) });
  const again = action({ target: "$.components.schemas", update: { d: list(to("b.yaml")) } });

  test("is not bundled again for an action", async () => {
    const { root } = await merged({}, [first, again], { files });
    expect(root).toEqual(
      withSchemas({ a: list(ref("b")), b: list(ref("c")), c: list(ref("b")), d: list(ref("b")) }),
    );
  });

  test("is bundled again if something that it uses has changed", async () => {
    const { root } = await merged({}, [first, withSchemas({ c: { maxItems: 1 } }), again], { files });
    expect(root.components.schemas).toMatchObject({
      d: list(ref("b-2")),
      "b-2": list(ref("c-2")),
      "c-2": list(ref("b-2")),
    });
  });
});
