import { expect, test } from "vitest";
import { built } from "../support/project.js";

const STREAM = `(* Endpoint: GET /feed
   @request none
   @response 200 feed *)
feed  = body "text/event-stream": { event } ;
event = tick | ( event: "tock" + data: reading ) | ( event: "ping" + data: string ) ; (* @name Event *)
tick  = event: "tick" + data: reading ; (* @name Tick *)
reading = n: integer ;`;
const AS_TEXT = { type: "string", contentSchema: { $ref: "#/components/schemas/reading" } };
const inVersion = (openapi: string, files = {}) =>
  built({ "api.ebnf": STREAM, ...files }, { language: 2, openapi });

test("in 3.2 the rules of events keep their components and names", async () => {
  const [{ schemas, root, labels }, before] = [await inVersion("3.2"), await inVersion("3.1")];
  expect(labels).toEqual([]);
  expect(Object.keys(schemas)).toEqual(Object.keys(before.schemas));
  expect(schemas.Tick.properties.data).toMatchObject(AS_TEXT);
  expect(root.paths["/feed"].get.responses[200].content["text/event-stream"]).toEqual({
    itemSchema: { $ref: "#/components/schemas/Event" },
  });
});

test("an overlay on an event's rule reaches the stream", async () => {
  const overlay = { components: { schemas: { Tick: { properties: { id: { type: "string" } } } } } };
  const { schemas, labels } = await inVersion("3.2", { "o.yaml": overlay });
  expect([labels, schemas.Event.oneOf[0]]).toEqual([[], { $ref: "#/components/schemas/Tick" }]);
  expect(schemas.Tick.properties).toMatchObject({ id: {}, data: AS_TEXT });
});

test("a rule that is also sent as JSON gets a copy, and a note", async () => {
  const { schemas, labels } = await inVersion("3.2", {
    "api.ebnf": `${STREAM}\n(* Endpoint: GET /last\n @request none\n @response 200 tick *)`,
  });
  expect(labels).toEqual(["possible-mistake api.ebnf:6"]);
  expect(schemas.Tick.properties.data).toEqual(AS_TEXT.contentSchema);
  expect(schemas.tickInStream.properties.data).toMatchObject(AS_TEXT);
  expect(schemas.Event.oneOf[0].$ref).toMatch(/tickInStream$/);
});

test("events that only their data tell apart can all be sent", async () => {
  const text = STREAM.replace(/^event = .*/m, "event = a | b ;\na = data: ( x: 1 ) ;\nb = data: ( x: 2 ) ;");
  const { schemas } = await built(
    { "api.ebnf": text },
    { language: 2, openapi: "3.2" },
    { plainForms: true },
  );
  expect(Object.keys(schemas.event)).toEqual(["anyOf"]);
});
