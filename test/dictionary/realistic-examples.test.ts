import { expect, test } from "vitest";
import { valueAt } from "../../src/json/pointer.js";
import { Sampler } from "../../src/schema/sampling/sampler.js";
import { bodyPath, compile, exampleValues, validator } from "../support/compile.js";

/** The first example of the first rule, from the compiler and from the schema's sampler. Ajv has accepted both. */
async function bothExamples(rules: string) {
  const { root } = await compile(`(* Endpoint: POST /a *)\n${rules}`);
  const path = [...bodyPath("/a"), "schema"];
  const sampled = new Sampler(root, "request").valueFor({ node: valueAt(root, path) as any, path });
  const values = [exampleValues(valueAt(root, bodyPath("/a")))[0], sampled];
  expect(values.map((value) => validator(root)(path, value))).toEqual([true, true]);
  return values;
}

test.each<[string, unknown]>([
  ["first_name: string", "Maya"],
  ["shippingCity: string", "Portland"],
  ["addressLine2: string", "Suite 210"],
  ["phone2: string", "+12025550142"],
  ["zip: integer", 97205],
  ["year: integer", 2030],
  ["year: string", "2030"],
  ["unitPrice: number", 49.5],
  ["unitPrice: integer", 4950],
  ["cities: 2{ string }", ["Portland", "Boston"]],
  ["createdAt: string", "2030-01-15T09:30:00Z"],
  ["createdAt: integer", 1894699800],
  ["expires: date", "2030-02-14"],
  ["birthday: date", "1988-04-12"],
  ["avatar: uri", "https://example.com/images/1.png"],
  ["notify: email", "maya.chen@example.com"],
  ["city: uuid", expect.stringMatching(/^[\da-f-]{36}$/)],
  ["country: string (* @constraint minLength=3 *)", "USA"],
  ["phone: string (* @constraint pattern=^\\d+$ *)", "2025550142"],
  ["year: integer (* @constraint maximum=99 *)", 1],
  ["capacity: string", "example-capacity"],
  ["home: town ; town = string", "Portland"],
  ["job: ( state: string )", { state: "active" }],
  ["home: ( state: string + zip: string )", { state: "OR", zip: "97205" }],
  ["customer: ( name: string )", { name: "Maya Chen" }],
  ["card: ( number: string )", { number: "4111111111111111" }],
  [
    "counts: 3{ n } (* @constraint uniqueItems=true *) ; n = integer (* @constraint minimum=1, maximum=3 *)",
    expect.arrayContaining([1, 2, 3]),
  ],
])("%s", async (field, want) => {
  for (const value of await bothExamples(`a = ${field} ;`)) expect(Object.values(value)).toEqual([want]);
});

test("two people differ, and each has their own address", async () => {
  const rules = `a = from: one + to: other + billingCity: string + billingZip: string ;
    one = firstName: string + city: string ; other = given_name: string + email: string + zip: string ;`;
  for (const value of await bothExamples(rules))
    expect(value).toEqual({
      from: { firstName: "Maya", city: "Portland" },
      to: { given_name: "Daniel", email: "daniel.okafor@example.com", zip: "02110" },
      billingCity: "Austin",
      billingZip: "78701",
    });
});

test("two people differ under a Faker hint too", async () => {
  const [{ from, to }] = await bothExamples("a = from: p + to: p ; p = k: string (* @hint faker name *) ;");
  expect(from.k).not.toBe(to.k);
});

test("a parameter's name chooses its value", async () => {
  const { root } = await compile("(* Endpoint: GET /a *)\na = city: text + country: text ; text = string ;");
  const sampler = new Sampler(root, "request");
  const values = root.paths["/a"].get.parameters.map(({ schema }, at: number) =>
    sampler.valueFor({ node: schema, path: ["paths", "/a", "get", "parameters", at, "schema"] }),
  );
  expect(values).toEqual(["Portland", "US"]);
});

test("summaries are short and differ, and the description has the rest", async () => {
  const long = "aBranchWithANameThatGoesOnAndOnAndOnAndOn";
  const { root } = await compile(`(* Endpoint: POST /a *)
    a = way + pay ; way = ${long}1 | ${long}2 | post ; pay = card | cash ;
    ${long}1 = p: 1 ; ${long}2 = q: 1 ; post = r: 1 ; card = s: 1 ; cash = t: 1 ;`);
  expect(Object.values(valueAt(root, [...bodyPath("/a"), "examples"])!)).toMatchObject([
    { summary: `${long.slice(0, 39)}…`, description: `With ${long}1, card.` },
    { summary: `${long.slice(0, 35)}… (2)`, description: `With ${long}2, cash.` },
    { summary: "With post, card" },
  ]);
});
