import { describe, expect, test } from "vitest";
import { validator } from "../support/compile.js";
import { plain } from "../site/support.js";
import { buildOf, PUBLIC, TWO_VERSIONS } from "./support.js";

const HIDE = "(* @audience internal *)";
const ANSWER = "(* Endpoint: GET /a\n @request none\n @response 200 a *)\n\n";
const REQUEST = "(* Endpoint: POST /a *)\n";

describe("no trace is left of", () => {
  test.each([
    ["a group", `${REQUEST}a = n: string\n + [ zzA: string + zzB: string ] ${HIDE}\n;`],
    ["a spread", `${ANSWER}a = n: string\n + ...zzAudit ${HIDE}\n;\nzzAudit = zzBy: string ;`],
    ["a spread of a hidden rule", `${ANSWER}a = n: string + ...zzAudit ;\nzzAudit = zzBy: string ; ${HIDE}`],
    [
      "an alias, a list and a nullable",
      `${ANSWER}a = n: string + zzA + zzN: ( zzS | null ) + m: map<string> + zzM: map<zzS> ;\nzzA = { zzS } ;\nzzS = string ; ${HIDE}`,
    ],
    [
      "a generic's use",
      `${ANSWER}a = n: page<string> + zzP: page<zzS> ;\npage<x> = { x } ;\nzzS = string ; ${HIDE}`,
    ],
    ["a generic's field", `${ANSWER}a = page<string> ;\npage<x> = { x }\n + [ zzCost: integer ] ${HIDE}\n;`],
    [
      "a field in a patch",
      `${REQUEST}a = body patch<b> ;\nb = c ;\nc = n: string\n + zzF: string ${HIDE}\n;`,
    ],
    ["an omission", `${REQUEST}a = ...b - zzF ;\nb = n: string\n + zzF: string ${HIDE}\n;`],
    [
      "a value and its default",
      `${REQUEST}a = [ e ] ; (* @example {"e": "zzV"} *)\n(* @constraint default="zzV"\n @x-enum-varnames ["X", "zzV"] *)\ne = "x"\n | "zzV" (* @x-internal true *)\n;`,
    ],
    ["a hint", `${REQUEST}a = e ;\n(* @hint static zzV *)\ne = "x"\n | "zzV" ${HIDE}\n;`],
    [
      "a branch and its sample",
      `(* Endpoint: POST /a\n @sample zzS {"n": 1, "zzK": 2} *)\na = ( n: integer + [ k: integer ] )\n | zzB ${HIDE}\n;\nzzB = n: integer + zzK: integer ;`,
    ],
    [
      "a field in samples",
      `(* Endpoint: POST /a\n @sample s {"in": [{"n": 1, "zz_field": 2}]} *)\na = in: { b } ;\n(* @closed\n @case snake *)\nb = n: integer\n + [ zzField: integer ] ${HIDE}\n;`,
    ],
    [
      "a cross-field rule",
      `${REQUEST}a = [ n: 1 ] + [ m: 1 ]\n + [ zzF: 1 ] ${HIDE}\n;\n(* @mutual_exclusion n, zzF *)\n(* @valid_combinations\n zzF=1: m must be one of (1)\n @end_valid_combinations *)`,
    ],
    [
      "a cross-field rule of a hidden endpoint",
      `${REQUEST}a = n: 1 ;\n(* Endpoint: POST /zzB\n @audience internal *)\nzzB = [ zzX: 1 ] + [ zzY: 1 ] ;\n(* @mutual_exclusion zzX, zzY *)`,
    ],
    [
      "a pair of a discriminator",
      `${REQUEST}(* @discriminator k b=b zzT=zzC *)\na = b\n | zzC ${HIDE}\n;\nb = k: string ;\nzzC = k: string + zzF: 1 ;`,
    ],
    [
      "every child of a parent",
      `(* Endpoint: POST /a\n @sample zzS {"k": "zzC", "zzF": 1} *)\na = k: string ; (* @discriminator k *)\n(* @structural all_of\n @audience internal *)\nzzC = ...a + zzF: 1 ;`,
    ],
    ["a parent", `${REQUEST}a = ...zzP + n: 1 ; (* @structural all_of *)\nzzP = [ zzF: 1 ] ; ${HIDE}`],
    [
      "a shared message",
      `(* @defaults /\n @with zzDebug\n @response 418 zzTea *)\n${REQUEST}a = n: 1 ;\nzzDebug = [ query zzD: 1 ] ; ${HIDE}\nzzTea = zzT: 1 ; ${HIDE}`,
    ],
    [
      "a response that is a generic of a hidden rule",
      `(* Endpoint: POST /a\n @response 204\n @response 409 page<zzS> "zzWhy" *)\na = n: 1 ;\npage<x> = { x } ;\nzzS = string ; ${HIDE}`,
    ],
    [
      "the only parameter of a message",
      `(* Endpoint: POST /a\n @with m *)\na = n: 1 ;\nm =\n [ query zzD: 1 ] ${HIDE}\n;`,
    ],
    [
      "a callback",
      `${REQUEST}a = n: 1 ;\n(* Endpoint: POST /zzB\n @audience internal\n @callback zzDone "{$request.body#/zzU}" *)\nzzB = zzU: uri ;\n(* Webhook: zzDone *)\nzzD = zzN: 1 ;`,
    ],
    [
      "a webhook that is called back",
      `(* Endpoint: POST /a\n @callback zzDone "{$request.body#/u}" *)\na = u: uri ;\n(* Webhook: zzDone\n @x-audience ["partner"] *)\nzzD = zzN: 1 ;`,
    ],
    [
      "an error code",
      `${REQUEST}a = n: 1 ;\nerrorResponse = errorCode ;\nerrorCode = "BAD"\n | "zzE" ${HIDE}\n;\n(* @http_error_map\n 400: errorCodes=BAD,zzE\n @end_http_error_map\n @error_examples\n zzE\n summary: zzWhy\n @end_error_examples *)`,
    ],
    [
      "an endpoint that is stated twice",
      `${REQUEST}a = n: 1 ;\n(* Endpoint: GET /zzB\n @audience internal *)\n(* Endpoint: GET /zzB *)\nzzB = zzN: 1 ;`,
    ],
    [
      "a style that only a hidden endpoint needs",
      `${REQUEST}a = n: ids ;\n(* Endpoint: GET /zzB\n @audience internal *)\nzzB = ids ;\nids = { integer } ; (* @style form *)`,
    ],
  ])("%s", async (_, text) => {
    const config = { ...PUBLIC, tags: [{ name: "a" }, ...(text.includes("/zzB") ? [{ name: "zzB" }] : [])] };
    const [whole, edition] = [await buildOf(text, config), await buildOf(text, config, "public")];
    expect(whole.findings.filter(({ severity }) => severity === "error")).toEqual([]);
    expect(await whole.published()).toMatch(/zz/i);
    expect((await edition.published()).match(/.{0,40}zz.{0,40}/gi)).toBeNull();
  });
});

test.each([
  ["a record of one name", `a = b\n + [ c ] ${HIDE}\n;`, { b: 1 }, 1],
  ["a record of none", `a =\n [ c ] ${HIDE}\n;`, {}, 1],
  ["a name that is sent as a key", `a = b\n | c ${HIDE}\n;`, { b: 1 }, 1],
  ["the same in a closed rule", `(* @closed *)\na = b\n | ( k: 1 ) ${HIDE}\n;`, { b: 1 }, 1],
  [
    "a choice that is left with one kind",
    `a = s | ( k: 1 ) ;\ns = "auto"\n | integer ${HIDE}\n;`,
    "auto",
    { s: "auto" },
  ],
])("hiding does not change how the rest is sent: %s", async (_, text, good, bad) => {
  const { root } = await buildOf(`${text}\nb = integer ;\nc = string ;`, PUBLIC, "public");
  expect([good, bad].map((value) => validator(root)(["components", "schemas", "a"], value))).toEqual([
    true,
    false,
  ]);
});

test.each([
  [`${REQUEST}a = n: 1\n + s: 1 ${HIDE}\n;`, "edition-unusable:3"],
  [`${REQUEST}a = n: 1 + in ;\nin = [ m: 1\n + s: 1 ${HIDE}\n ] ;`, "edition-unusable:4"],
  [`${REQUEST}a = n: 1\n + s: 1 (* @audience internal\n @constraint readOnly=true *)\n;`, ""],
  [`${REQUEST}a = ...b - s ;\nb = n: 1\n + s: 1 ${HIDE}\n;`, ""],
  [`${REQUEST}a = header h: 1 + body s ;\ns = n: 1 ; ${HIDE}`, "edition-unusable:2"],
  [`${REQUEST}a = s ;\ns = n: 1 ; ${HIDE}\nb = 1 ;`, "edition-unusable:1"],
  [`(* Endpoint: GET /a/{id}\n @request none *)\n\nid = uuid ; ${HIDE}`, "edition-unusable:1"],
  [`(* Endpoint: GET /a/{id} *)\na = [ q: 1 ]\n + [ id: uuid ] ${HIDE}\n;`, "edition-unusable:1"],
  [`${REQUEST}a = [ e ] ;\ne = "x" ${HIDE}\n | "y" ${HIDE}\n;`, "empty-choice:3"],
  [`${REQUEST}a = n: 1\n + [ e ] ${HIDE}\n;\ne = "x" ${HIDE}\n | "y" ${HIDE}\n;`, ""],
  [`${REQUEST}a = "x"\n | "y" ${HIDE}\n;`, ""],
  [`${ANSWER}a = "x"\n | "y" ${HIDE}\n;`, "edition-incomplete:6"],
  [`(* Webhook: w *)\na = ( n: 1 )\n | ( m: 1 ) ${HIDE}\n;`, "edition-incomplete:3"],
  [`${ANSWER}a = n: 1\n + s: 1 ${HIDE}\n;`, ""],
  [`${ANSWER}(* @closed *) a = n: 1\n + s: 1 ${HIDE}\n;`, "edition-incomplete:6"],
  [`${ANSWER}a = n: 1 ; ${HIDE}`, "edition-incomplete:3"],
  [`${ANSWER}a = n: 1 (* Unlike \`a.score\`. *)\n + score: 1 ${HIDE}\n;`, "edition-leak:5"],
  [
    `(* Endpoint: POST /a\n See \`POST /b\`. *)\na = n: 1 ;\n(* Endpoint: POST /b\n @audience internal *)\nb = n: 1 ;`,
    "edition-leak:2",
  ],
  [
    `${REQUEST}a = k: k ; (* @discriminator k *)\nk = "b" | "c" ;\nb = ...a ; (* @structural all_of *)\nc = ...a ; (* @structural all_of *) ${HIDE}`,
    "edition-leak:3",
  ],
  ...[
    ["Staff use POST /b/{id}.", "edition-leak:2"],
    ["Staff have their own (/b/{id}), too.", "edition-leak:2"],
    ["See /a, /b/{id}/c, a/b/{id} and https://other.test/b/{id}.", ""],
  ].map(([prose, want]): [string, string] => [
    `(* Endpoint: POST /a\n ${prose} *)\na = n: 1 ;\n(* Endpoint: POST /b/{id}\n @audience internal *)\nb = n: 1 ;`,
    want!,
  ]),
  [`${ANSWER}a = n: 1 (* A score. *)\n + score: 1 ${HIDE}\n;`, ""],
])("whether an edition can be used: %j", async (text, want) => {
  const { labels, findings } = await buildOf(text, PUBLIC);
  expect(labels.join().replace(" api.ebnf", "")).toBe(want);
  for (const { message } of findings) expect(message).toContain("(in the edition `public`)");
});

describe("a mark is never passed over", () => {
  const withField = (comment: string) => `a = n: 1\n + [ s: 1 ] ${comment}\n;`;
  test.each([1, 2])("after prose, in language %i", async (language) => {
    for (const mark of ["@audience internal", "@x-internal true", "@x-audience staff"]) {
      const { schemas } = await buildOf(
        withField(`(* Secret.\n ${mark} *)`),
        { ...PUBLIC, language },
        "public",
      );
      expect(Object.keys(schemas.a.properties)).toEqual(["n"]);
    }
    const text = `(* For staff.\n @defaults /b\n @audience internal *)\n\n${REQUEST}a = n: 1 ;\n(* Endpoint: POST /b *)\nb = n: 1 ;`;
    expect(Object.keys((await buildOf(text, { ...PUBLIC, language }, "public")).root.paths)).toEqual(["/a"]);
  });

  test.each([
    withField("(* Secret. @audience internal *)"),
    withField("(* @title S @x-internal true *)"),
    withField("(* @audiance internal *)"),
    withField("(* Secret.\n @internal *)"),
    withField("(* @audience *)"),
    withField("(* @added v3 *)"),
    withField("(* @added v2\n @removed v1 *)"),
    "a = n: 1 + (* @audience internal *) [ s: 1 ] ;",
    "(* ==== @audience internal ==== *)\na = n: 1 ;",
    "(* @defaults admin\n @audience internal *)\na = n: 1 ;",
    "(* Endpoint: GET /a\n @request none *)\n(* @audience internal *)\na = n: 1 ;",
  ])("%j is an error", async (text) => {
    const { root, findings } = await buildOf(text, { ...TWO_VERSIONS, language: 1 }, "old");
    expect([root, findings[0]?.code]).toEqual([undefined, "bad-annotation"]);
  });

  test("a near miss hides the part, with a warning", async () => {
    const config = { editions: { partner: {}, external: {} } };
    const { schemas, labels } = await buildOf(
      withField("(* @audience partnr internal *)"),
      config,
      "partner",
    );
    expect([Object.keys(schemas.a.properties), labels]).toEqual([["n"], ["unknown-audience api.ebnf:2"]]);
  });

  test.each([
    ["intenal", ["The config has `intenal`. Correct it there."]],
    ["Internal", ["The config has `Internal`. Correct it there."]],
    ["external", []],
  ])("the audience %s in the config, beside the mark `internal`", async (audience, remedies) => {
    const { findings } = await buildOf(withField(HIDE), { editions: { staff: { audiences: [audience] } } });
    expect(findings.map(({ remedy }) => remedy)).toEqual(remedies);
  });

  test("without editions, the marks are unknown annotations and extensions, as they were", async () => {
    const { schemas, labels } = await buildOf(
      `${withField("(* @x-internal true\n @removed v2\n Swallowed. *)")} (* Or @added v1 *)`,
      {},
    );
    expect(labels).toEqual(["unknown-annotation api.ebnf:3"]);
    expect(schemas.a.properties.s).toMatchObject({ "x-internal": true, description: "Or @added v1" });
  });
});

test("an edition has the parts of its audiences, and the project's names", async () => {
  const text = `(* @defaults /\n @with paging *)\n(* @defaults /staff\n @audience staff *)
(* Endpoint: GET /staff *)\n(* Endpoint: GET /staff/open\n @audience public *)\n(* Endpoint: GET /deal\n @audience partner *)\nq = [ n: 1 ] ;\npaging = [ query limit: 1 ] ;`;
  const config = { language: 2, editions: { public: {}, all: { audiences: ["staff", "partner"] } } };
  const { root } = await buildOf(text, config, "public");
  expect(root.paths).toEqual({ "/staff/open": { get: expect.objectContaining({ operationId: "q2" }) } });
  expect(Object.keys(root.components.parameters)).toEqual(["n", "paging"]);
  expect(Object.keys((await buildOf(text, config, "all")).root.paths)).toEqual(["/staff", "/deal"]);
});

describe("versions", () => {
  const TEXT = `(* Endpoint: POST /crates
   @removed v2 *)
add = crate ;
(* Endpoint: POST /boxes
   @added v2
   @sample s {"in": {"size": 3, "tare": 1}} *)
add = in: crate ;
(* @example {"size": 3, "tare": 1} *)
crate = size: string (* @removed v2 *)
  + size: integer (* @added v2 *)
  + [ tare ] (* @removed v2 *)
  ;
tare = integer ;`;

  test("a field, a rule and an endpoint may stand twice", async () => {
    const [now, old] = [await buildOf(TEXT, TWO_VERSIONS), await buildOf(TEXT, TWO_VERSIONS, "old")];
    expect([now.labels, now.findings[0]!.message]).toEqual([
      ["unpublished-comment api.ebnf:8"],
      expect.stringContaining("edition `old`"),
    ]);
    expect(now.root.paths["/boxes"].post.operationId).toBe("add");
    expect(now.schemas.crate).toMatchObject({
      properties: { size: { type: "integer" } },
      example: { size: 3 },
    });
    expect(JSON.stringify(now.root)).not.toMatch(/tare|crates/);
    expect(old.root.paths).toEqual({ "/crates": { post: expect.objectContaining({ operationId: "add" }) } });
    expect(old.schemas.crate.properties).toEqual({ size: { type: "string" }, tare: expect.anything() });
  });

  test.each([
    [{ v1: {} }, "v1", ["possible-mistake"]],
    [{ v1: null }, "v1", ["possible-mistake"]],
    [{ v1: { version: "v2" } }, "v1", []],
    [{ v2: {} }, "v2", []],
  ])(
    "an edition has the newest version, with a warning if it is named after another: %j",
    async (editions, name, codes) => {
      const text = "a = old: 1 (* @removed v2 *)\n + now: 2 (* @added v2 *)\n;";
      const { schemas, findings } = await buildOf(text, { versions: ["v1", "v2"], editions }, name);
      expect([Object.keys(schemas.a.properties), findings.map(({ code }) => code)]).toEqual([["now"], codes]);
    },
  );

  test("but not within one version, even if no edition has that", async () => {
    const text = "a = n: 1 (* @removed v3 *)\n + n: 2 (* @added v2 *)\n;";
    const { labels, findings } = await buildOf(text, { versions: ["v1", "v2", "v3"] });
    expect([labels, findings[0]!.message]).toEqual([
      ["duplicate-field api.ebnf:2"],
      expect.stringContaining("(in the version `v2`)"),
    ]);
  });

  test.each([
    "a = n: 1\n + n: 2 (* @added v2 *)\n;",
    "a = n: 1 ;\n(* @added v2 *)\na = n: 2 ;",
    "(* Endpoint: POST /a *)\na = n: 1 ;\n(* Endpoint: POST /a\n @added v2 *)\nb = n: 2 ;",
  ])("the remedy names the mark that the old part lacks: %j", async (text) => {
    const { findings } = await buildOf(text, TWO_VERSIONS);
    expect(findings.map(({ remedy }) => remedy)).toEqual([expect.stringContaining("the old one `@removed`")]);
  });

  test("the project's page marks them, and an edition's does not", async () => {
    const text = TEXT.replace("  ;", `  + [ cost: 1 ] ${HIDE}\n  ;`);
    const page = plain((await buildOf(text, TWO_VERSIONS)).dictionaryPage());
    for (const words of [
      "POST /boxes added in v2",
      "Only in older versions Endpoint: POST /crates removed in v2",
      "size required added in v2",
      "[ tare ] removed in v2",
      "cost optional internal",
    ])
      expect(page).toContain(words);
    expect(plain((await buildOf(text, TWO_VERSIONS, "old")).dictionaryPage())).not.toMatch(
      /v2|internal|boxes/,
    );
  });
});
