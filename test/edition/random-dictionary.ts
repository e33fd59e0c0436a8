// A random dictionary with random marks, and the same with the parts of one edition deleted. It shares no code with the compiler.

export const VERSIONS = ["v1", "v2", "v3"];
export type View = { version: string; audiences: string[] };

type Mark = { text: string; shows: (view: View) => boolean; isAudience?: boolean };
type Part = { name: string; mark?: Mark; rule?: string; form: string };
type Rule = {
  name: string;
  mark?: Mark;
  kind: "record" | "enum" | "choice" | "list" | "scalar";
  parts: Part[];
};
type Endpoint = {
  name: string;
  mark?: Mark;
  method: string;
  parts: Part[];
  answer: string;
  isByDefaults: boolean;
};
export type Model = { rules: Rule[]; endpoints: Endpoint[] };

const from = (version: string) => (view: View) => view.version >= version;
const audience = (text: string, ...names: string[]): Mark => ({
  text,
  isAudience: true,
  shows: (view) => names.some((name) => view.audiences.includes(name)),
});
const MARKS: Mark[] = [
  audience("@audience internal", "internal"),
  audience("@audience partner internal", "partner", "internal"),
  audience("@x-internal true", "internal"),
  { text: "@added v2", shows: from("v2") },
  { text: "@added v3", shows: from("v3") },
  { text: "@removed v3", shows: (view) => !from("v3")(view) },
];

/** Rules name only later ones. The first value or branch of each has no mark, so that none is left empty. */
export function randomModel(below: (count: number) => number): Model {
  let count = 0;
  const name = () => `zq${count++}x`;
  const pick = <T>(items: T[]) => items[below(items.length)]!;
  const mark = (chance = 4) => (below(chance) === 0 ? pick(MARKS) : undefined);
  const several = <T>(most: number, make: (at: number) => T) =>
    Array.from({ length: 1 + below(most) }, (_, at) => make(at));
  const rules: Rule[] = [];
  const ofKind = (...kinds: string[]) =>
    rules.filter(({ kind }) => kinds.includes(kind)).map((rule) => rule.name);
  const field = (forms: string[]): Part => {
    const form = pick(forms);
    const candidates = /patch|partial/.test(form) ? ofKind("record") : rules.map((rule) => rule.name);
    const rule = form.includes("R") ? pick(candidates) : undefined;
    return { name: name(), mark: mark(), rule, form: form.includes("R") && !rule ? "N: string" : form };
  };
  const FIELDS = [
    "N: string",
    "[ N: date ]",
    "N: R",
    "[ N: R ]",
    "[ N: { R } ]",
    "N: map<R>",
    "[ N: page<R> ]",
    "[ N: patch<R> ]",
    "[ N: partial<R> ]",
    "[ N: 1 + Nb: 2 ]",
  ];
  for (let left = 4 + below(6); left > 0; left--) {
    const kind =
      rules.length === 0
        ? "record"
        : pick(["record", "record", "record", "enum", "choice", "list", "scalar"] as const);
    const named = [...new Set(several(2, () => pick(ofKind("record", "scalar"))))];
    const parts = {
      record: () => [{ name: name(), form: "N: integer" }, ...several(4, () => field(FIELDS))],
      enum: () => [
        { name: name(), form: '"N"' },
        ...several(3, () => ({ name: name(), mark: mark(2), form: '"N"' })),
      ],
      choice: () => [
        { name: name(), form: "( N: 1 + Nb: 2 )" },
        ...named.map((rule) => ({ name: name(), mark: mark(2), rule, form: "R" })),
      ],
      list: () => [{ name: name(), rule: pick(rules).name, form: "{ R }" }],
      scalar: () => [{ name: name(), form: "uuid" }],
    }[kind]();
    rules.push({ name: name(), mark: mark(7), kind, parts });
  }
  const endpoints = several(4, () => {
    const method = pick(["GET", "POST"]);
    const own = method === "GET" ? ["[ N: integer ]"] : FIELDS;
    const parts = [
      { name: name(), form: "query N: string" },
      ...several(3, () => field([...own, "[ header N: string ]"])),
    ];
    return {
      name: name(),
      mark: mark(3),
      method,
      parts,
      answer: pick(rules).name,
      isByDefaults: below(3) === 0,
    };
  });
  return {
    rules,
    endpoints: [
      ...endpoints,
      {
        name: name(),
        method: "GET",
        parts: [{ name: name(), form: "query N: 1" }],
        answer: rules.at(-1)!.name,
        isByDefaults: false,
      },
    ],
  };
}

function body(parts: Part[], joiner: string, withMarks: boolean): string {
  const line = ({ name, mark, rule = "", form }: Part) =>
    `${form.replaceAll("N", name).replace("R", rule)}${mark && withMarks ? ` (* ${mark.text} *)` : ""}`;
  return `\n    ${parts.map(line).join(`\n  ${joiner} `)}\n  ;`;
}

export function textOf({ rules, endpoints }: Model, withMarks: boolean): string {
  const ruleTexts = rules.map(({ name, mark, kind, parts }) => {
    const above = mark && withMarks ? `(* ${mark.text} *)\n` : "";
    return `${above}${name} =${body(parts, kind === "record" ? "+" : "|", withMarks)}`;
  });
  const endpointTexts = endpoints.map(({ name, mark, method, parts, answer, isByDefaults }) => {
    const own = mark && withMarks ? mark.text : "";
    const defaults = isByDefaults && own ? `(* @defaults /${name}\n ${own} *)\n\n` : "";
    return `${defaults}(* Endpoint: ${method} /${name}\n @response 200 ${answer}\n ${defaults ? "" : own} *)\n${name} =${body(parts, "+", withMarks)}`;
  });
  return [...endpointTexts, ...ruleTexts, "page<item> = { item } + [ next: uri ] ; (* @reserved *)"].join(
    "\n\n",
  );
}

function usedBy({ rules, endpoints }: Model, starts: string[] = []): Set<string> {
  const used = new Set([
    ...starts,
    ...endpoints.flatMap(({ answer, parts }) => [answer, ...parts.map(({ rule }) => rule!)]),
  ]);
  for (const name of used)
    for (const { rule } of rules.find((each) => each.name === name)?.parts ?? []) used.add(rule!);
  return used;
}

/** Deletes the parts whose mark fails the test, those that name a deleted rule, and the rules that only these used. */
function deleted(model: Model, isShown: (mark: Mark) => boolean): Model {
  const [gone, suspects] = [new Set<string>(), [] as string[]];
  const stays = ({ mark, rule }: Partial<Part>) => (!mark || isShown(mark)) && !gone.has(rule!);
  const left = (parts: Part[]) => parts.filter((part) => stays(part) || void suspects.push(part.rule!));
  const rules = model.rules.flatMap((rule) => {
    const parts = left(rule.parts);
    if (stays({ mark: rule.mark }) && parts.length > 0) return { ...rule, parts };
    gone.add(rule.name);
    suspects.push(...rule.parts.map((part) => part.rule!));
    return [];
  });
  const endpoints = model.endpoints
    .filter(({ mark }) => stays({ mark }))
    .map((each) => ({ ...each, parts: left(each.parts), answer: gone.has(each.answer) ? "" : each.answer }));
  const wasUsed = usedBy(model, suspects);
  const isUsed = usedBy(
    { rules, endpoints },
    rules.map(({ name }) => name).filter((name) => !wasUsed.has(name)),
  );
  return { rules: rules.filter(({ name }) => isUsed.has(name)), endpoints };
}

export function modelFor(model: Model, view: View): Model {
  const ofVersion = deleted(model, (mark) => mark.isAudience || mark.shows(view));
  return deleted(ofVersion, (mark) => !mark.isAudience || mark.shows(view));
}
