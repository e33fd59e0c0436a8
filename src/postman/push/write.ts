import { CannotRun } from "../../findings/cannot-run.js";
import { getOwn, textAt, type JsonObject } from "../../json/json.js";
import type { Collection } from "../format.js";
import { refusal, type Client } from "./client.js";
import { fetchCollection, findByName, refFrom, type CollectionRef } from "./look-up.js";
import { planPush } from "./plan.js";
import { isSuccess, isUncertain } from "./reply.js";

const CREATE_TRIES = 3;
const LOOKS_AFTER_DOUBT = 3;
const UPDATE_TRIES = 5;
/** About five minutes. */
const MOST_POLLS = 40;

export async function create(client: Client, workspace: string, ours: Collection): Promise<CollectionRef> {
  const path = `/collections?workspace=${encodeURIComponent(workspace)}`;
  const { collection } = planPush(ours, {});
  for (let tries = 1; ; tries++) {
    const reply = await client.write("POST", path, { collection });
    const created = isSuccess(reply) && refFrom(getOwn(reply.body, "collection"));
    if (created) return created;
    if (!isUncertain(reply) && !isSuccess(reply)) throw refusal("create the collection", reply);

    for (let looks = 1; looks <= LOOKS_AFTER_DOUBT; looks++) {
      await client.backOff(looks);
      const found = await findByName(client, workspace, ours.info.name);
      if (found) return found;
    }
    // Without a verdict from Postman itself the first call may still be at work, and a second would double it.
    const mayBeRunning = reply.status === "unanswered" || reply.status === 504 || isSuccess(reply);
    if (mayBeRunning || tries === CREATE_TRIES) {
      throw refusal("create the collection", reply, "It may yet appear; a later push will find it if so.");
    }
  }
}

export async function update(
  client: Client,
  uid: string,
  ours: Collection,
  remote: JsonObject,
): Promise<void> {
  let plan = planPush(ours, remote);
  for (let tries = 1; ; tries++) {
    const path = `/collections/${encodeURIComponent(uid)}`;
    const reply = await client.write("PUT", path, { collection: plan.collection });
    const task = textAt(getOwn(reply.body, "task"), "id");
    if (isSuccess(reply) && task) return awaitTask(client, task);
    if (isSuccess(reply) && getOwn(reply.body, "collection")) return;
    const isInDoubt = isUncertain(reply) || isSuccess(reply);
    if (!isInDoubt && reply.status !== 409) throw refusal(`update the collection ${uid}`, reply);

    // This write, or the one that was in its way, may have issued new ids.
    await client.backOff(tries);
    plan = planPush(ours, await fetchCollection(client, uid));
    if (isInDoubt && plan.isInPlace) return;
    const mostTries = reply.status === "unanswered" ? 2 : UPDATE_TRIES;
    if (tries >= mostTries) throw refusal(`update the collection ${uid}`, reply);
  }
}

async function awaitTask(client: Client, id: string): Promise<void> {
  for (let polls = 1; polls <= MOST_POLLS; polls++) {
    await client.backOff(polls);
    const reply = await client.read(`/collection-updates-tasks/${encodeURIComponent(id)}`);
    const status = textAt(reply.body, "status");
    if (!isSuccess(reply))
      throw refusal(`learn how the update ended (task ${id})`, reply, "Pushing again is safe.");
    if (status === "successful") return;
    if (status === "failed") {
      throw new CannotRun(`Postman took the update, but then it failed (task ${id}). Pushing again is safe.`);
    }
  }
  throw new CannotRun(`Postman is still at work on the update (task ${id}). Look at the collection later.`);
}
