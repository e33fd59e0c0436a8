import { expect, test } from "vitest";
import { CONFIG, describingSku, DICTIONARY, shop } from "../support/shop.js";
import { scratch } from "../support/scratch.js";

const project = () =>
  shop({
    "api.ebnf": DICTIONARY.replace("sku = string ;", "sku = string ; (* First *)"),
    "ebnf-openapi.yaml": `${CONFIG}overlays: [builtin:auth.tokens, a.yaml, b.yaml]`,
    "other.ebnf": "other = string ;",
    "a.yaml": describingSku("Second"),
    "b.yaml": describingSku("Third"),
  });

test("a value is shown with its line, and with each that it replaced", async () => {
  expect((await project().run("explain #/components/schemas/sku/description")).stdout).toBe(
    `/components/schemas/sku/description
    "Third"

Written at b.yaml:4:7
   4 |       description: Third

It replaced
    "Second"
from a.yaml:4:7
   4 |       description: Second

It replaced
    "First"
from api.ebnf:6:19
   6 | sku = string ; (* First *)
`,
  );
});

test.each([
  { given: "/info/title", want: /Written at ebnf-openapi.yaml:2:/ },
  { given: "/components/schemas/other other.ebnf", want: /Written at other.ebnf:1:/ },
  { given: "servers", want: /Written at ebnf-openapi.yaml:3:/ },
  { given: "/openapi", want: /No line writes it/ },
  { given: "/paths/auth/tokens/short", want: /Written at builtin:auth.tokens:\d+/ },
  {
    given: "/components/schemas/sku",
    want: /Written at api.ebnf:6:[^]*b.yaml:4:7 +\/components\/schemas\/sku\/description/,
  },
  { given: "duplicate-rule", want: /^duplicate-rule\n\nLevel: warn\. .+\n\nTo mend it: / },
  { given: "operation-tags", want: /^operation-tags\n\nLevel: warn\. .*tags/ },
])("$given is explained", async ({ given, want }) => {
  expect(await project().run(`explain ${given}`)).toMatchObject({
    exitCode: 0,
    stdout: expect.stringMatching(want),
  });
});

test.each([
  { given: "/components/schemas/ordr/type", want: "Did you mean /components/schemas/order?" },
  { given: "/paths/~1order/post", want: "Did you mean /paths/~1orders?" },
  { given: "/info/licence", want: "It has: title, version, description, contact." },
  { given: "/info/title/text", want: 'which is just "Shop"' },
  { given: "duplicate-rul", want: "Did you mean duplicate-rule?" },
])("$given names nothing: $want", async ({ given, want }) => {
  expect(await project().run(`explain ${given}`)).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining(want),
  });
});

test("a project that does not build shows why", async () => {
  expect(await shop({ "api.ebnf": "a = b ;" }).run("explain /info")).toMatchObject({
    exitCode: 1,
    stdout: expect.stringContaining("undefined-rule"),
  });
});

test.each(["team:api2:no-ids", "team/no.ids", "x-owner-needed"])("the rule %s is explained", async (name) => {
  const rule = { description: "Name an owner.", given: "$", then: { function: "truthy" } };
  const { run } = shop({ ".spectral.json": JSON.stringify({ rules: { [name]: rule } }) });
  expect((await run(["explain", name])).stdout).toContain("Name an owner.");
});

test("an operation by its method and path, with what it has from defaults, and a parameter by its name", async () => {
  const { run } = scratch({
    "api.ebnf": `(* @defaults /pets\n   @with paging *)\n\n(* Endpoint: GET /pets/{id} *)\ngetPet = id: string ;\npaging = [ query limit: integer ] ;`,
  });
  const explain = (subject: string) => run(["explain", subject, "api.ebnf"]);
  const [whole, limit, pointer, wrong] = await Promise.all(
    [
      "get /pets/{petId}",
      "GET /pets/{id} limit",
      "/paths/pets/{id}/get/parameters/limit/schema",
      "GET /pets/{id} limt",
    ].map(explain),
  );
  expect(whole.stdout).toContain(
    "It has these from defaults\n    api.ebnf:2:4  @with paging  (@defaults /pets)",
  );
  expect(limit.stdout).toContain("name: limit");
  expect(pointer.stdout).toContain("type: integer");
  expect(wrong.stderr).toContain("parameters/limit?");
});
