/** The variable in which a request names its operation for the collection's script, for one run only. */
export const OPERATION_VARIABLE = "contract_operation";

/** The script that stores a request's constant `operation`. The id keeps later requests from using it. */
export const NAME_OPERATION = `// The collection's test script checks the response against this operation.
pm.variables.set("${OPERATION_VARIABLE}", JSON.stringify([pm.info.requestId, operation]));`;

/**
 * The collection's script that tests a response against the constant `contract`. It is the same for every
 * spec.
 */
export const CHECK_RESPONSE = String.raw`const { code, headers } = pm.response || {};
const [requestId, operation] = JSON.parse(pm.variables.get("${OPERATION_VARIABLE}") || "[]");
const statuses = (code && requestId === pm.info.requestId && contract.operations[operation]) || {};
const declared = contract.responses[[code, String(code)[0] + "XX", "DEFAULT"].map((key) => statuses[key]).find(Number.isInteger)];
const parseAll = (texts) => texts.filter((text) => text.trim() !== "").map((text) => JSON.parse(text));
const eventIn = (lines) => {
  const event = {};
  for (const line of lines.split("\n")) {
    const [, name, value = ""] = /^(data|event|id|retry)(?:: ?([^]*))?$/.exec(line) || [];
    if (name === "data" && "data" in event) event.data += "\n" + value;
    else if (name) event[name] = name === "retry" ? Number(value) : value;
  }
  return event;
};
const readers = {
  json: (text) => JSON.parse(text),
  text: (text) => text,
  lines: (text) => parseAll(text.split("\n")),
  records: (text) => parseAll(text.split("\x1e")),
  events: (text) => text.replace(/\r\n?/g, "\n").split("\n\n").map(eventIn).filter((event) => Object.keys(event).length > 0),
};

const wrongWay = new Set();
const faultsIn = (value, schema) => {
  const Ajv = require("ajv");
  const formats = { int32: { type: "number", validate: (number) => number >= -(2 ** 31) && number < 2 ** 31 } };
  for (const name of Object.keys(contract.formats)) formats[name] = new RegExp(contract.formats[name]);
  const lenient = { unknownFormats: "ignore", meta: false, validateSchema: false, logger: false };
  const ajv = new Ajv({ ...lenient, formats, format: "full", allErrors: true, ownProperties: true, inlineRefs: false });
  // Ajv 6 reads patterns without Unicode, and finds that 19.99 is no multiple of 0.01.
  const matches = (pattern, text) => {
    try {
      return new RegExp(pattern, "u").test(text);
    } catch (olderSyntax) {
      return new RegExp(pattern).test(text);
    }
  };
  const isMultiple = (step, number) => Number.isInteger(number / step) || Number.isInteger(Number((number / step).toPrecision(15)));
  ajv.removeKeyword("pattern").addKeyword("pattern", { type: "string", validate: matches, errors: false });
  ajv.removeKeyword("multipleOf").addKeyword("multipleOf", { type: "number", validate: isMultiple, errors: false });
  ajv.addKeyword("neverSent", { validate: (flag, field, parent, path) => Boolean(wrongWay.add("body" + path)), errors: false });
  // A schema is compiled when a value first reaches it.
  const compiled = [];
  const meets = (index, data, parent, path) => {
    const validate = (compiled[index] = compiled[index] || ajv.compile(contract.definitions[index]));
    const isMet = validate(data, path);
    meets.errors = holdsJson.errors = validate.errors;
    return isMet;
  };
  const holdsJson = (index, text, parent, path) => {
    let data;
    try {
      data = JSON.parse(text);
    } catch (notJson) {
      holdsJson.errors = [{ keyword: "holdsJson", message: "should be JSON" }];
      return false;
    }
    return meets(index, data, parent, path);
  };
  ajv.addKeyword("meets", { validate: meets, errors: true });
  ajv.addKeyword("holdsJson", { type: "string", validate: holdsJson, errors: true });
  const isValid = ajv.validate(schema, value);
  return isValid ? "" : ajv.errorsText(ajv.errors.slice(0, 10), { dataVar: "body" });
};

if (declared && declared.headers.length > 0) {
  pm.test("Required headers are present", () => {
    const missing = declared.headers.filter((name) => !headers.has(name));
    if (missing.length > 0) pm.expect.fail("The response lacks " + missing.join(", "));
  });
}
if (declared && declared.content.length > 0 && code !== 204 && code !== 304 && pm.request.method !== "HEAD") {
  const type = String(headers.get("Content-Type") || "").split(";")[0].trim().toLowerCase();
  const media = [type, type.replace(/\/.*\+/, "/*+"), type.replace(/\/.*/, "/*"), "*/*"]
    .map((range) => declared.content.find((each) => each.type === range))
    .find(Boolean);
  pm.test("Media type is as declared", () => {
    if (!media) pm.expect.fail("Got " + (type || "none") + ", and not " + declared.content.map((each) => each.type).join(" or "));
  });
  if (media && media.schema) {
    // A range says nothing of how the body is written.
    const isReadable = media.read && (media.read !== "json" || /[/+]json$/.test(type));
    (isReadable ? pm.test : pm.test.skip)("Body matches its schema", () => {
      const faults = faultsIn(readers[media.read](pm.response.text().replace(/^\ufeff/, "")), media.schema);
      if (faults) pm.expect.fail(faults);
    });
    if (wrongWay.size > 0) pm.test("No writeOnly field is sent", () => pm.expect.fail("The response has " + [...wrongWay].join(", ")));
  }
}`;
