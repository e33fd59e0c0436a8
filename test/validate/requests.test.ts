import { expect, test } from "vitest";
import { findPayloadSchema } from "../../src/validate/target.js";
import { payloadValidator } from "../../src/validate/validate.js";
import { compile } from "../support/compile.js";

const { compiled } = await compile(
  `(* Endpoint: POST /a *) a = b ;
b = id: integer (* @constraint readOnly=true *) + n: string ;
(* Endpoint: GET /plain\n @with paging *) plain = [ q: string ] ;
(* Endpoint: GET /message/{id}\n @with paging *) message = id: integer + query q: string + [ header "X-N": integer ] ;
paging = [ query limit: integer ] ;
(* Endpoint: POST /feed *) feed = body "text/event-stream": { ( data: ( x: 1 ) ) | ( data: ( x: 2 ) ) } ;
(* Endpoint: POST /ticks *) ticks = body "text/event-stream": { data: b } ;
pet = kind: ( "cat" | "dog" | "eel" ) ; (* @discriminator kind *)
cat = ...pet + lives: integer ; (* @structural all_of *)
dog = ...pet ; (* @structural all_of *)`,
  { language: 2, version: "3.2" },
);

function findings(name: string, payload: unknown) {
  const check = payloadValidator(compiled.spec, findPayloadSchema(compiled.spec.root, name, compiled));
  return check({ path: "/p.json", text: JSON.stringify(payload) });
}

test.each([
  ["POST /a", { n: "x" }, []],
  ["plain", { limit: 3 }, []],
  ["plain", { limit: "many" }, ['`limit` is "many"']],
  ["message", { q: "x" }, []],
  [
    "message",
    { id: "one", "x-n": "two", limit: [] },
    ["`id` is", "query parameter `q`", "`x-n` is", "`limit` is"],
  ],
  ["message", [], ["must be an object"]],
  ["POST /feed", { data: '{"x": 2}' }, []],
  ["POST /ticks", { data: '{"id": 1, "n": 5}' }, ["`data.n` is 5"]],
  ["POST /ticks", { data: "tick" }, ["must hold JSON"]],
  ["pet", { kind: "fish" }, ['must be "cat" or "dog" (']],
])("%s with %j", (name, payload, want) => {
  expect(findings(name, payload).map(({ message }) => message)).toEqual(
    want.map((text) => expect.stringContaining(text)),
  );
});

test("a fault that only the rule has, and not its operation's body, says so", () => {
  const remedies = findings("a", { n: 5 }).map(({ remedy }) => remedy?.includes('"POST /a"'));
  expect(remedies).toEqual([true, false]);
});

test("an operation with no body names its rule", () => {
  expect(() => findings("GET /plain", {})).toThrow("name its rule, plain,");
});
