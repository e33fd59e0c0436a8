// Operations, and what a change to one does to its clients. It shares no code with `diff`.
import { Ajv2020 } from "ajv/dist/2020.js";
import type { Draw } from "./draws.js";
import { json } from "./specs.js";

const SCALARS = [
  { type: "string" },
  { type: "string", maxLength: 1 },
  { type: "integer" },
  { type: "integer", minimum: 2 },
  { type: "number" },
  { type: "boolean" },
  { enum: [1, 2] },
  { enum: ["1", "2", "x"] },
];
const VALUES = ["x", "xy", "1", "2", 1, 2, 30, 0.5, true];
/** Keywords that no validator checks, though each says how a value is written. */
const MARKS = [
  { contentEncoding: "base64" },
  { contentEncoding: "base32" },
  { contentMediaType: "image/png" },
  { xml: { name: "a" } },
  { xml: { attribute: true } },
  { unheardOf: 1 },
];
const ajv = new Ajv2020({ strict: false, validateSchema: false, meta: false });
const accepts = (schema: object, value: unknown) => ajv.validate(schema, value);

export function generateOperation(draw: Draw) {
  const some = (key: string, items: string[]) =>
    items.filter((item) => draw(`${key} ${item}`, [true, false]));
  const schemasFor = (names: string[]) =>
    Object.fromEntries(names.map((name) => [name, draw(name, SCALARS)]));
  const query = {
    item: draw("query", SCALARS),
    isList: draw("list", [true, false]),
    explode: draw("explode", [true, false]),
  };
  const statuses = schemasFor([
    draw("success", ["200", "2XX", "default"]),
    ...some("status", ["404", "4XX", "default"]),
  ]);
  const callbacks = schemasFor(["sent", "failed"]);
  const regions = ["eu", ...some("region", ["us", "ap"])];
  const mark = draw("mark", MARKS);
  const mapValues = (object: object, change) =>
    Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));
  const schema = query.isList ? { type: "array", items: query.item } : query.item;
  const post = {
    parameters: [{ name: "q", in: "query", explode: query.explode, schema }],
    requestBody: json({ type: "string", ...mark }),
    responses: mapValues(statuses, json),
    callbacks: mapValues(callbacks, (body) => ({ "{$url}": { post: { requestBody: json(body) } } })),
  };
  const servers = [
    { url: "https://{region}.example", variables: { region: { default: "eu", enum: regions } } },
  ];
  return { root: { servers, paths: { "/it": { post } } }, query, statuses, callbacks, regions, mark };
}

type Generated = ReturnType<typeof generateOperation>;

/** The values of `q` in each query that a client may send. */
function queriesOf({ query: { item, isList, explode } }: Generated): string[][] {
  const texts = VALUES.filter((value) => accepts(item, value)).map(String);
  return [
    ...texts.map((text) => [text]),
    ...(isList ? texts.map((text) => (explode ? [text, text] : [`${text},${text}`])) : []),
  ];
}

function takesQuery({ query: { item, isList, explode } }: Generated, texts: string[]): boolean {
  if (texts.length > 1 && !(isList && explode)) return false;
  const readings = (text: string) => [text, ...(/^([\d.]+|true)$/.test(text) ? [JSON.parse(text)] : [])];
  const items = isList && !explode ? texts[0].split(",") : texts;
  return items.every((text) => readings(text).some((value) => accepts(item, value)));
}

function schemaOfStatus({ statuses }: Generated, status: string): object | undefined {
  const defaultIsError = status === "200" && ("200" in statuses || "2XX" in statuses);
  return statuses[status] ?? statuses[`${status[0]}XX`] ?? (defaultIsError ? undefined : statuses.default);
}

/** The level at which the change must be told, if it harms a client. */
export function harmDone(old: Generated, now: Generated): "error" | "warn" | undefined {
  const surprises = (expected?: object, sent?: object) =>
    expected && sent && VALUES.some((value) => accepts(sent, value) && !accepts(expected, value));
  const breaks =
    queriesOf(old).some((texts) => !takesQuery(now, texts)) ||
    ["200", "404", "409", "500"].some((each) =>
      surprises(schemaOfStatus(old, each), schemaOfStatus(now, each)),
    ) ||
    Object.keys(old.callbacks).some((name) => surprises(old.callbacks[name], now.callbacks[name])) ||
    old.mark !== now.mark;
  if (breaks) return "error";
  return old.regions.some((region) => !now.regions.includes(region)) ? "warn" : undefined;
}
