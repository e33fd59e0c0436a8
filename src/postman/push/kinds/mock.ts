import { getOwn, textAt, type Json, type JsonObject } from "../../../json/json.js";
import { Client } from "../client.js";
import type { Reply } from "../reply.js";
import {
  noChanges,
  notOurs,
  onlyNamed,
  refFrom,
  uidOf,
  type Plan,
  type Resource,
  type ResourceRef,
} from "../resource.js";

/** The mock server of a push. It answers with its collection's saved examples, and so follows those. */
export class MockResource implements Resource {
  readonly kind = "mock";
  /** Postman does not say whether a mock is private, so every push sets that again. */
  readonly needsAnswer = true;

  /** `collection` returns undefined while the collection is still to be created. */
  constructor(
    private readonly client: Client,
    private readonly ours: { readonly name: string; readonly isPublic: boolean },
    private readonly workspace: string,
    private readonly collection: () => ResourceRef | undefined,
  ) {}

  get #inWorkspace(): string {
    return `/mocks?workspace=${encodeURIComponent(this.workspace)}`;
  }

  /** Finds the mock with our name. One whose collection was deleted does not count. */
  async find(): Promise<ResourceRef | undefined> {
    const { entries } = await this.client.list(this.#inWorkspace, "mocks");
    return onlyNamed(
      entries.filter((mock) => getOwn(mock, "deactivated") !== true),
      this.kind,
      this.ours.name,
    );
  }

  read({ id }: ResourceRef): Promise<JsonObject> {
    return this.client.readObject("/mocks", this.kind, id);
  }

  checkOwn(ref: ResourceRef, held: JsonObject): void {
    if (!this.#servesOurs(held))
      throw notOurs(this.kind, ref, "It serves another collection. Rename it in Postman");
  }

  plan({ environment }: JsonObject): Plan {
    const { name, isPublic } = this.ours;
    const collection = this.collection();
    const sent = {
      name,
      collection: collection ? uidOf(collection) : "",
      private: !isPublic,
      ...(environment ? { environment } : {}),
    };
    return { sent, changes: noChanges() };
  }

  create(mock: JsonObject): Promise<Reply> {
    return this.client.write("POST", this.#inWorkspace, { mock });
  }

  update({ id }: ResourceRef, mock: JsonObject): Promise<Reply> {
    return this.client.write("PUT", `/mocks/${encodeURIComponent(id)}`, { mock });
  }

  refIn(body: Json | undefined): ResourceRef | undefined {
    return refFrom(getOwn(body, this.kind));
  }

  difference(sent: JsonObject, held: JsonObject): string | undefined {
    if (!this.#servesOurs(held)) return "its collection";
    if (held.deactivated === true) return "being deactivated";
    return ["name", "environment", ...("private" in held ? ["private"] : [])]
      .filter((field) => field in sent && sent[field] !== held[field])
      .map((field) => `its setting "${field}"`)[0];
  }

  #servesOurs(held: JsonObject): boolean {
    const ours = this.collection();
    return ours !== undefined && [ours.id, uidOf(ours)].includes(textAt(held, "collection") ?? "");
  }
}
