import { CannotRun } from "../../../findings/cannot-run.js";
import { getOwn, listAt, textAt, type Json, type JsonObject } from "../../../json/json.js";
import type { Collection } from "../../format.js";
import { LARGEST_COLLECTION, MEGABYTE, SHRINK_COLLECTION } from "../../limits.js";
import { Client, refusal } from "../client.js";
import { firstDifference } from "../content.js";
import { Fingerprints } from "../fingerprints.js";
import { planPush } from "../plan.js";
import { isSuccess, type Reply } from "../reply.js";
import {
  notOurs,
  onlyNamed,
  refFrom,
  uidOf,
  type Plan,
  type Resource,
  type ResourceRef,
} from "../resource.js";

const PAGE_SIZE = 100;

/** How often the task of an update is polled, which takes about five minutes in all. */
const MOST_POLLS = 40;

export class CollectionResource implements Resource {
  readonly kind = "collection";
  readonly ifTooLarge = `The collection is too large. ${SHRINK_COLLECTION}`;

  /** `chosen` is the id or uid that `--collection` gives. */
  constructor(
    private readonly client: Client,
    private readonly ours: Collection,
    private readonly workspace: string,
    private readonly chosen?: string,
  ) {}

  /** Finds the collection that `--collection` gives, or else the one with our name that is not a fork. */
  async find(): Promise<ResourceRef | undefined> {
    const { name } = this.ours.info;
    if (this.chosen) return { id: this.chosen, name, uid: this.chosen };
    const named = await this.#list(`name=${encodeURIComponent(name)}`);
    // If the listing by name was cut short, all collections are listed, since that listing cannot be paged.
    const entries = named.total > named.entries.length ? await this.#listAll() : named.entries;
    return onlyNamed(
      entries.filter((entry) => !getOwn(entry, "fork")),
      this.kind,
      name,
      "Choose one with --collection.",
    );
  }

  read(ref: ResourceRef): Promise<JsonObject> {
    return this.client.readObject(
      "/collections",
      this.kind,
      uidOf(ref),
      "Check the uid, or leave out --collection to go by name.",
    );
  }

  checkOwn(ref: ResourceRef, held: JsonObject): void {
    if (!this.chosen && !new Fingerprints(listAt(held, "variable")).isMarked)
      throw notOurs(this.kind, ref, `Overwrite it with --collection ${uidOf(ref)}`);
  }

  plan(held: JsonObject): Plan {
    const plan = planPush(this.ours, held);
    if (Buffer.byteLength(JSON.stringify(plan.sent)) <= LARGEST_COLLECTION) return plan;
    throw new CannotRun(
      `The collection is over Postman's limit of ${LARGEST_COLLECTION / MEGABYTE} MB. ${SHRINK_COLLECTION}`,
    );
  }

  create(collection: JsonObject): Promise<Reply> {
    return this.client.write("POST", `/collections?workspace=${encodeURIComponent(this.workspace)}`, {
      collection,
    });
  }

  async update(ref: ResourceRef, collection: JsonObject): Promise<Reply> {
    const path = `/collections/${encodeURIComponent(uidOf(ref))}`;
    const reply = await this.client.write("PUT", path, { collection }, { Prefer: "respond-async" });
    const task = isSuccess(reply) && textAt(getOwn(reply.body, "task"), "id");
    if (!task) return reply;
    await this.#awaitTask(task);
    return { ...reply, body: { collection: ref } };
  }

  refIn(body: Json | undefined): ResourceRef | undefined {
    return refFrom(getOwn(body, this.kind));
  }

  difference = firstDifference;

  async #listAll(): Promise<Json[]> {
    const byUid = new Map<Json | undefined, Json>();
    for (let offset = 0; ;) {
      const { entries, total } = await this.#list(`limit=${PAGE_SIZE}&offset=${offset}`);
      const known = byUid.size;
      for (const entry of entries) byUid.set(getOwn(entry, "uid"), entry);
      offset += entries.length;
      if (byUid.size === known || offset >= total) return [...byUid.values()];
    }
  }

  async #list(query: string): Promise<{ entries: Json[]; total: number }> {
    const path = `/collections?workspace=${encodeURIComponent(this.workspace)}&${query}`;
    const { entries, meta } = await this.client.list(path, "collections");
    return { entries, total: Number(getOwn(meta, "total")) };
  }

  async #awaitTask(id: string): Promise<void> {
    for (let polls = 1; polls <= MOST_POLLS; polls++) {
      await this.client.backOff(polls);
      const reply = await this.client.read(`/collection-updates-tasks/${encodeURIComponent(id)}`);
      const status = textAt(reply.body, "status");
      if (!isSuccess(reply))
        throw refusal(`learn how the update ended (task ${id})`, reply, "Pushing again is safe.");
      if (status === "successful") return;
      if (status === "failed") {
        throw new CannotRun(
          `Postman took the update, but then it failed (task ${id}). Pushing again is safe.`,
        );
      }
    }
    throw new CannotRun(`Postman is still at work on the update (task ${id}). Look at the collection later.`);
  }
}
