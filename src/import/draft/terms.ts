// The plainest expression for each schema. It may say less than the schema does: the overlay is made of the rest.
import { BUILT_INS } from "../../dictionary/built-ins.js";
import {
  canonical,
  entriesAt,
  getOwn,
  isContainer,
  isObject,
  listAt,
  textAt,
  textsAt,
} from "../../json/json.js";
import type { Json, JsonObject } from "../../json/json.js";
import { withoutKeys } from "../schemas/merge.js";
import { referredName } from "../schemas/plain-forms.js";
import {
  commonAnnotations,
  enclosed,
  joinItems,
  jsonInComment,
  proseFor,
  valueAnnotation,
  type Term,
} from "./comments.js";
import { isPlainName, labelFor, nameWithin, quotedText, type Draft } from "./draft.js";

const LIMITS: Readonly<Record<string, readonly string[]>> = {
  string: ["minLength", "maxLength", "pattern", "format"],
  number: ["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "multipleOf", "format"],
  array: ["uniqueItems"],
  object: ["minProperties", "maxProperties"],
};
/** Records that nest deeper get rules of their own. */
const DEEPEST_RECORD = 2;

/** Where a term stands. */
export interface Setting {
  /** For a rule that the term may need. */
  readonly name: string;
  /** 0 for a rule's whole body. */
  readonly depth: number;
  /** Whether the rule that it stands in is `@closed`, which holds for each record written there. */
  readonly isClosed?: boolean;
}

interface Expression {
  readonly text: string;
  /** Whether it needs brackets to be one term. */
  readonly isCompound?: boolean;
  /** The annotation that only a whole rule can have. */
  readonly trait?: string;
  /** Whether `text` already says the schema's `format`. */
  readonly hasFormat?: boolean;
}

function literalOf(value: Json): string | undefined {
  if (typeof value === "string") return quotedText(value);
  return isContainer(value) || /^[-\d.]+e/.test(String(value)) ? undefined : String(value);
}

function choiceOfItems(items: readonly Term[]): Expression {
  return { text: joinItems(items, "|"), isCompound: items.length > 1 || items[0]?.prose !== undefined };
}

function bare(text: string): Term {
  return { text, annotations: [] };
}

function asTerm({ text, isCompound }: Expression): string {
  return isCompound ? enclosed("(", text, ")") : text;
}

/** Whether it is written as a reserved type or a list, with no rule of its own. */
function isBareType(form: JsonObject): boolean {
  const keys = ["type", "items", "minItems", "maxItems"];
  return listAt(form, "type").length === 1 && Object.keys(form).every((key) => keys.includes(key));
}

/** For a term that stands in other brackets. */
function withoutBrackets(term: string): string {
  return /^\(\n[^]*\n\)$/.test(term) ? term.slice(1, -1) : term.replace(/^\( (.*) \)$/, "$1");
}

export function isRecordForm(form: JsonObject): boolean {
  return isObject(form.properties) && listAt(form, "type").every((type) => type === "object");
}

export class Terms {
  constructor(private readonly draft: Draft) {}

  ruleBody(schema: Json | undefined, name: string): Term {
    const form = this.#formOf(schema);
    const expression = this.#expression(form, { name, depth: 0, isClosed: this.#isClosed(form) });
    const { prose, annotations } = this.#remarks(form, expression);
    return { text: expression.text, prose, annotations: [expression.trait ?? [], annotations].flat() };
  }

  /** The name of a rule for the schema. */
  named(schema: Json | undefined, wanted: string): string {
    const form = this.#formOf(schema);
    const rule = Object.keys(form).length === 1 ? this.#ruleOf(form) : undefined;
    return (
      rule ??
      this.draft.sharedRule(`schema ${canonical(schema ?? {})}`, wanted, (name) =>
        this.ruleBody(schema, name),
      )
    );
  }

  /** One term, with the remarks that must stand beside it. */
  term(schema: Json | undefined, setting: Setting): Term {
    const form = this.#formOf(schema);
    if (this.#needsRule(form, setting)) return bare(this.named(schema, setting.name));
    const expression = this.#expression(form, setting);
    return { text: asTerm(expression), ...this.#remarks(form, expression) };
  }

  /** For a place that takes no comment, such as a list's item. */
  bareTerm(schema: Json | undefined, setting: Setting): string {
    const form = this.#formOf(schema);
    const hasFormat = this.#builtInFor(form) !== undefined;
    const { prose, annotations } = this.#remarks(form, { text: "", hasFormat });
    const hasRemarks = prose !== undefined || annotations.length > 0;
    return hasRemarks ? this.named(schema, setting.name) : this.term(schema, setting).text;
  }

  /** A record's spreads and fields. */
  members(form: JsonObject, setting: Setting): Term[] {
    const required = textsAt(form, "required");
    const left = new Map(entriesAt(form, "properties"));
    const spreads = this.draft.forms.basesOf(form).flatMap((base) => this.#spread(base, left, required));
    const within = (part: string): Setting => ({
      ...setting,
      name: nameWithin(setting.name, part),
      depth: setting.depth + 1,
    });
    const fields = [...left].flatMap(([name, schema]) =>
      this.field(name, this.term(schema, within(name)), required.includes(name)),
    );
    const rest = isObject(form.additionalProperties)
      ? [`...map<${withoutBrackets(this.bareTerm(form.additionalProperties, within("value")))}>`]
      : [];
    return [...spreads, ...fields, ...rest.map(bare)];
  }

  field(name: string, term: Term, isRequired: boolean, place = ""): Term[] {
    const label = labelFor(name);
    if (label === undefined) return [];
    const member = `${place && `${place} `}${label === term.text && isPlainName(name) ? label : `${label}: ${term.text}`}`;
    return [
      {
        ...term,
        text: isRequired ? member : `[ ${member} ]`,
        annotations: this.draft.allowed(term.annotations),
      },
    ];
  }

  #formOf(schema: Json | undefined): JsonObject {
    const { forms } = this.draft;
    const form = forms.of(schema);
    return forms.joined(form, true) ?? form;
  }

  #ruleOf(form: JsonObject): string | undefined {
    const name = referredName(form);
    const rule = name === undefined ? undefined : this.draft.ruleNames.get(name);
    return rule && this.draft.use(rule);
  }

  #isClosed(form: JsonObject): boolean {
    return isObject(form.properties) && form.additionalProperties === false;
  }

  #branchesOf(form: JsonObject): Json[] {
    return "properties" in form || "$ref" in form || "enum" in form
      ? []
      : listAt(form, "oneOf" in form ? "oneOf" : "anyOf");
  }

  /** Beside other branches, the name of anything but a record would be sent as a key. */
  #needsBareRole(form: JsonObject): boolean {
    const { forms } = this.draft;
    const branches = this.#branchesOf(form).map((branch) => this.#formOf(branch));
    const others = branches.filter((branch) => canonical(branch.enum ?? null) !== "[null]");
    const isRecord = (branch: JsonObject): boolean =>
      isRecordForm("$ref" in branch ? forms.resolved(referredName(branch)) : branch);
    const isSentAsItIs = (branch: JsonObject): boolean => isRecord(branch) || isBareType(branch);
    return others.length > 1 && !this.#literalBranches(form) && !others.every(isSentAsItIs);
  }

  #needsRule(form: JsonObject, { depth, isClosed = false }: Setting): boolean {
    if (!isObject(form.properties)) return this.#needsBareRole(form);
    return depth > DEEPEST_RECORD || this.#isClosed(form) !== isClosed;
  }

  #remarks(form: JsonObject, { hasFormat }: Expression): Omit<Term, "text"> {
    const typed = "nullable" in form ? withoutKeys(form, (key) => key === "nullable") : form;
    const types = (this.draft.forms.typesOf(typed) ?? []).map((type) =>
      type === "integer" ? "number" : String(type),
    );
    const keys = new Set([
      ...types.flatMap((type) => (Object.hasOwn(LIMITS, type) && LIMITS[type]) || []),
      "default",
      "readOnly",
      "writeOnly",
    ]);
    if (hasFormat) keys.delete("format");
    const limits = [...keys].flatMap((key) => {
      const value = form[key];
      if (value === undefined) return [];
      const isWord = key === "format" && typeof value === "string" && /^[a-z][\w-]*$/i.test(value);
      return `${key}=${isWord ? value : jsonInComment(value)}`;
    });
    const annotations = [
      ...valueAnnotation("title", textAt(form, "title")),
      ...(limits.length > 0 ? [`@constraint ${limits.join(", ")}`] : []),
      ...valueAnnotation("example", form.example),
      ...commonAnnotations(form),
    ];
    return { prose: proseFor(form.description), annotations };
  }

  #expression(form: JsonObject, setting: Setting): Expression {
    const literals = listAt(form, "enum").map(literalOf);
    if (literals.length > 0 && literals.every((text) => text !== undefined))
      return choiceOfItems([...new Set(literals)].map(bare));
    const rule = this.#ruleOf(form);
    if (rule !== undefined) return { text: rule };
    if (this.#branchesOf(form).length > 0) return this.#choice(form, setting);
    const stated = textsAt(form, "type");
    const implied =
      "properties" in form || "additionalProperties" in form ? "object" : "items" in form ? "array" : "any";
    const types =
      stated.length > 0
        ? [...stated.filter((type) => type !== "null"), ...stated.filter((type) => type === "null")]
        : [implied];
    const [first = { text: "any" }, ...others] = types.map((type) => this.#ofType(type, form, setting));
    if (others.length === 0) return first;
    return { ...first, text: [first, ...others].map(asTerm).join(" | "), isCompound: true };
  }

  #builtInFor(form: JsonObject): string | undefined {
    const [type, other] = textsAt(form, "type").filter((each) => each !== "null");
    if (other !== undefined || form.format === undefined || "enum" in form) return undefined;
    const fits = [...BUILT_INS].filter(
      ([, builtIn]) => builtIn.type === type && builtIn.format === form.format,
    );
    return fits.find(([name]) => !this.draft.ruleNames.has(name))?.[0];
  }

  #ofType(type: string, form: JsonObject, setting: Setting): Expression {
    const within = (part: string): Setting => ({
      ...setting,
      name: nameWithin(setting.name, part),
      depth: Math.max(1, setting.depth),
    });
    if (type === "array") {
      const item = this.bareTerm(form.items, within("item"));
      const inner = withoutBrackets(item);
      const count = (value: Json | undefined): string => (Number.isSafeInteger(value) ? String(value) : "");
      return { text: enclosed(`${count(form.minItems)}{`, inner, `}${count(form.maxItems)}`) };
    }
    if (type === "object" && isObject(form.properties)) {
      const members = this.members(form, setting);
      if (members.length > 0)
        return {
          text: joinItems(members, "+"),
          isCompound: true,
          trait: this.#isClosed(form) ? "@closed" : undefined,
        };
    }
    if (type === "object" && isObject(form.additionalProperties))
      return { text: `map<${withoutBrackets(this.bareTerm(form.additionalProperties, within("value")))}>` };
    const builtIn = type === "null" ? undefined : this.#builtInFor(form);
    return {
      text: builtIn ?? (BUILT_INS.has(type) && !this.draft.ruleNames.has(type) ? type : "any"),
      hasFormat: builtIn !== undefined,
    };
  }

  /** A choice of single values, each with its prose. */
  #literalBranches(form: JsonObject): Term[] | undefined {
    const items = this.#branchesOf(form).map((branch) => {
      const own = this.#formOf(branch);
      const [value, another] = listAt(own, "enum");
      const text = value === undefined || another !== undefined ? undefined : literalOf(value);
      return text === undefined
        ? undefined
        : { ...bare(text), prose: proseFor(own.description ?? own.title) };
    });
    return items.every((item) => item !== undefined) ? items : undefined;
  }

  #choice(form: JsonObject, setting: Setting): Expression {
    const literals = this.#literalBranches(form);
    if (literals) return choiceOfItems(literals);
    const branches = this.#branchesOf(form).map((branch, index) => {
      const own = this.#formOf(branch);
      const tag = entriesAt(own, "properties")
        .map(([, field]) => listAt(this.#formOf(field), "enum"))
        .find(({ length }) => length === 1)?.[0];
      const title = textAt(own, "title");
      const part = title ?? (typeof tag === "string" ? tag : `option ${index + 1}`);
      const name =
        title && isPlainName(title) && "properties" in own ? title : nameWithin(setting.name, part);
      const isNested =
        "properties" in own || this.#branchesOf(own).length > 0 || listAt(own, "type").length > 1;
      return bare(
        isNested
          ? this.named(branch, name)
          : this.bareTerm(branch, { ...setting, name, depth: setting.depth + 1 }),
      );
    });
    return {
      ...choiceOfItems(branches),
      trait: this.#needsBareRole(form) ? "@structural bare_oneof" : undefined,
    };
  }

  /** Takes the fields that the spread brings out of `left`. */
  #spread(base: string, left: Map<string, Json>, required: readonly string[]): Term[] {
    const form = this.#formOf(this.draft.forms.resolved(base));
    const rule = this.draft.ruleNames.get(base);
    if (
      rule === undefined ||
      !isRecordForm(form) ||
      isObject(form.additionalProperties) ||
      this.draft.lessons.refusedEntries.has(rule)
    )
      return [];
    const fields = entriesAt(form, "properties").map(([name]) => name);
    const isKept = (name: string): boolean =>
      left.has(name) &&
      canonical(left.get(name) ?? null) === canonical(getOwn(form.properties, name) ?? null) &&
      required.includes(name) === textsAt(form, "required").includes(name);
    const omitted = fields.filter((name) => !isKept(name));
    if (omitted.length === fields.length || !omitted.every(isPlainName)) return [];
    for (const name of fields.filter(isKept)) left.delete(name);
    return [bare([`...${this.draft.use(rule)}`, ...omitted].join(" - "))];
  }
}
