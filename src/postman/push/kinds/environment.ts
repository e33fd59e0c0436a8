import {
  canonical,
  getOwn,
  isObject,
  listAt,
  textAt,
  type Json,
  type JsonObject,
} from "../../../json/json.js";
import type { Environment } from "../../environment.js";
import { MARK } from "../../mark.js";
import { Client } from "../client.js";
import { Fingerprints } from "../fingerprints.js";
import type { Reply } from "../reply.js";
import {
  noChanges,
  notOurs,
  onlyNamed,
  refFrom,
  type Plan,
  type Resource,
  type ResourceRef,
} from "../resource.js";

/**
 * The environment of a push. It gains variables and never loses one; values that no one changed follow the
 * spec.
 */
export class EnvironmentResource implements Resource {
  readonly kind = "environment";

  constructor(
    private readonly client: Client,
    private readonly ours: Environment,
    private readonly workspace: string,
  ) {}

  get #inWorkspace(): string {
    return `/environments?workspace=${encodeURIComponent(this.workspace)}`;
  }

  async find(): Promise<ResourceRef | undefined> {
    const { entries } = await this.client.list(this.#inWorkspace, "environments");
    return onlyNamed(entries, this.kind, this.ours.name);
  }

  read({ id }: ResourceRef): Promise<JsonObject> {
    return this.client.readObject("/environments", this.kind, id);
  }

  checkOwn(ref: ResourceRef, held: JsonObject): void {
    if (!new Fingerprints(listAt(held, "values")).isMarked)
      throw notOurs(
        this.kind,
        ref,
        `To have it kept in step, give it the variable ${MARK.key} with the value ${MARK.value}`,
      );
  }

  plan(held: JsonObject): Plan {
    const fingerprints = new Fingerprints(listAt(held, "values"));
    const changes = noChanges();
    const ours = new Map(this.ours.values.map((variable) => [variable.key, variable]));
    for (const { key, value } of ours.values()) fingerprints.add(key, value);
    const theirs = listAt(held, "values")
      .filter(isObject)
      .filter(({ key }) => key !== MARK.key);
    const merged = theirs.map((variable): JsonObject => {
      const [key, value] = [String(variable.key), String(variable.value ?? "")];
      const own = ours.get(key);
      const isGiven =
        variable.secret || variable.enabled === false || (value !== "" && !fingerprints.has(key, value));
      if (own?.value === value && !variable.secret) return variable;
      if (isGiven) changes.keptVariables.push(key);
      if (isGiven || !own) return variable;
      changes.replaced.push(key);
      return { ...variable, value: own.value };
    });
    for (const { key } of theirs) ours.delete(String(key));
    changes.added.push(...ours.keys());
    const mark = { ...fingerprints.mark, type: "default", enabled: true };
    const sent = { name: this.ours.name, values: [...merged, ...ours.values(), mark] };
    return { sent, changes, isCurrent: this.difference(sent, held) === undefined };
  }

  create(environment: JsonObject): Promise<Reply> {
    return this.client.write("POST", this.#inWorkspace, { environment });
  }

  update({ id }: ResourceRef, environment: JsonObject): Promise<Reply> {
    return this.client.write("PUT", `/environments/${encodeURIComponent(id)}`, { environment });
  }

  refIn(body: Json | undefined): ResourceRef | undefined {
    return refFrom(getOwn(body, this.kind));
  }

  /**
   * The first sent variable that Postman lacks, in any order. Only its name is given, as its value may be a
   * secret.
   */
  difference(sent: JsonObject, held: JsonObject): string | undefined {
    const textOf = (variable: Json): string =>
      canonical([
        ...["key", "value"].map((field) => String(getOwn(variable, field) ?? "")),
        getOwn(variable, "enabled") !== false,
        getOwn(variable, "type") === "secret",
        getOwn(variable, "source") ?? null,
      ]);
    const theirs = new Set(listAt(held, "values").map(textOf));
    const missing = listAt(sent, "values").find((variable) => !theirs.has(textOf(variable)));
    return missing === undefined ? undefined : `the variable ${textAt(missing, "key")}`;
  }
}
