import { finding, type Finding } from "../../findings/finding.js";
import type { Span } from "../../findings/source.js";
import { isContainer, type JsonPrimitive } from "../../json/json.js";
import type { Blocks, WrittenCombination } from "../annotations/blocks.js";
import { badAnnotation, listed, suggest } from "../annotations/refuse.js";
import { readingsOf } from "../annotations/values.js";
import { fieldsOf, requiredNames } from "../fields.js";
import { describes } from "../meaning/describes.js";
import type { Types } from "../meaning/types.js";
import type { Field, RecordType } from "../model.js";

/** Gives each record the `@mutual_exclusion` and `@valid_combinations` lines that name its fields. */
class ConditionPlacer {
  readonly findings: Finding[] = [];
  private readonly holders = new Map<string, Map<RecordType, Field[]>>();

  constructor(
    records: readonly RecordType[],
    private readonly types: Types,
  ) {
    for (const record of records) {
      // A patch's fields are skipped, since a patch may name two fields that exclude each other: one to
      // remove, one to set.
      for (const field of fieldsOf(record.members).filter(({ isPatch }) => !isPatch)) {
        for (const name of new Set([field.name, field.written ?? field.name])) {
          const byRecord = this.holders.get(name) ?? new Map<RecordType, Field[]>();
          this.holders.set(name, byRecord.set(record, [...(byRecord.get(record) ?? []), field]));
        }
      }
    }
  }

  exclude(names: readonly string[], span: Span): void {
    for (const record of this.recordsWithTwoOf(names, span)) {
      const fields = [...new Set(names.flatMap((name) => this.fieldsCalled(name, record)[0]?.name ?? []))];
      record.conditions.push({ kind: "exclusion", fields, span });
      const required = requiredNames(record.members).filter((name) => fields.includes(name));
      if (required.length < 2) continue;
      const message = `${listed(required)} exclude each other, but a record requires them together.`;
      this.findings.push(badAnnotation(span, message, "Make them optional there, or a choice."));
    }
  }

  combine({ when, is, then, allowed, span }: WrittenCombination): void {
    const understood = new Set<string>();
    const read = (name: string, text: string, record: RecordType): JsonPrimitive[] => {
      const fields = this.fieldsCalled(name, record);
      const value = readingsOf(text).find((one) =>
        fields.some((field) => describes(this.types, field.value, one)),
      );
      if (value === undefined || isContainer(value)) return [];
      understood.add(`${name}=${text}`);
      return [value];
    };
    const records = this.recordsWithTwoOf([when, then], span);
    for (const record of records) {
      const [trigger] = read(when, is, record);
      const values = [...new Set(allowed.flatMap((text) => read(then, text, record)))];
      const [whenName = when, thenName = then] = [when, then].map(
        (name) => this.fieldsCalled(name, record)[0]?.name,
      );
      if (trigger === undefined) continue;
      record.conditions.push({
        kind: "combination",
        when: whenName,
        is: trigger,
        then: thenName,
        allowed: values,
        span,
      });
    }
    for (const [name, text] of records.length > 0
      ? [[when, is], ...allowed.map((value) => [then, value])]
      : []) {
      if (understood.has(`${name}=${text}`)) continue;
      const remedy = `Use a value that the rule of \`${name}\` allows.`;
      this.findings.push(badAnnotation(span, `\`${text}\` is not a value of \`${name}\`.`, remedy));
    }
  }

  private fieldsCalled(name: string, record: RecordType): readonly Field[] {
    return this.holders.get(name)?.get(record) ?? [];
  }

  private recordsWithTwoOf(names: readonly string[], span: Span): RecordType[] {
    const unknown = names.filter((name) => !this.holders.has(name) && !this.types.rules.has(name));
    for (const name of unknown) {
      const advice = suggest(name, this.holders.keys(), span, "Name fields as the rules spell them.");
      this.findings.push(badAnnotation(span, `No record has a field \`${name}\`.`, advice));
    }
    const candidates = new Set(names.flatMap((name) => [...(this.holders.get(name)?.keys() ?? [])]));
    const records = [...candidates].filter(
      (record) => new Set(names.flatMap((name) => this.fieldsCalled(name, record)[0] ?? [])).size > 1,
    );
    if (records.length === 0 && unknown.length === 0) {
      const message = `No record has two of ${listed(names)}, so this has no effect.`;
      const remedy = "A cross-field rule holds within one record; it does not reach into nested ones.";
      this.findings.push(finding("unknown-annotation", span, message, { remedy }));
    }
    return records;
  }
}

export function placeConditions(blocks: Blocks, records: readonly RecordType[], types: Types): Finding[] {
  if (blocks.exclusions.length + blocks.combinations.length === 0) return [];
  const placer = new ConditionPlacer(records, types);
  for (const { names, span } of blocks.exclusions) placer.exclude(names, span);
  for (const combination of blocks.combinations) placer.combine(combination);
  return placer.findings;
}
