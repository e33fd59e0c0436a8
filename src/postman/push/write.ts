import { CannotRun, isCannotRun } from "../../findings/cannot-run.js";
import { getOwn, textAt, type JsonObject } from "../../json/json.js";
import type { Collection } from "../format.js";
import { refusal, type Client } from "./client.js";
import { firstDifference } from "./content.js";
import { fetchCollection, findByName, refFrom, type CollectionRef } from "./look-up.js";
import { planPush, type Changes } from "./plan.js";
import { isSuccess, isUncertain } from "./reply.js";

const LOOKS = 3;
const UPDATE_TRIES = 5;
/** About five minutes. */
const MOST_POLLS = 40;

/** It writes once: after any doubt the first call may still be at work, and a second would double it. */
export async function create(client: Client, workspace: string, ours: Collection): Promise<CollectionRef> {
  const { collection } = planPush(ours, {});
  const reply = await client.write("POST", `/collections?workspace=${encodeURIComponent(workspace)}`, {
    collection,
  });
  if (!isUncertain(reply) && !isSuccess(reply)) throw refusal("create the collection", reply);
  let created = isSuccess(reply) ? refFrom(getOwn(reply.body, "collection")) : undefined;
  try {
    for (let looks = 1; !created && looks <= LOOKS; looks++) {
      await client.backOff(looks);
      created = await findByName(client, workspace, ours.info.name);
    }
    if (created) await confirm(client, created.uid, collection);
  } catch (error) {
    if (!isCannotRun(error)) throw error;
    throw new CannotRun(
      `The collection may have been created, so look before you push again. ${error.message}`,
    );
  }
  if (created) return created;
  const remedy =
    "It may yet appear, so wait some minutes before you push again: that push will find it if so.";
  throw refusal("create the collection", reply, remedy);
}

/** What people edit between two tries is added to the changes that it gives. */
export async function update(
  client: Client,
  uid: string,
  ours: Collection,
  remote: JsonObject,
): Promise<Changes> {
  let plan = planPush(ours, remote);
  const { changes } = plan;
  for (let tries = 1; ; tries++) {
    const { collection } = plan;
    const reply = await client.write("PUT", `/collections/${encodeURIComponent(uid)}`, { collection });
    const task = isSuccess(reply) && textAt(getOwn(reply.body, "task"), "id");
    if (task) await awaitTask(client, task);
    if (task || (isSuccess(reply) && getOwn(reply.body, "collection"))) {
      await confirm(client, uid, collection);
      return changes;
    }
    const isInDoubt = isUncertain(reply) || isSuccess(reply);
    if (!isInDoubt && reply.status !== 409) throw refusal(`update the collection ${uid}`, reply);

    // This write, or the one that was in its way, may have issued new ids.
    await client.backOff(tries);
    const held = await fetchCollection(client, uid);
    if (isInDoubt && !firstDifference(collection, held)) return changes;
    const mostTries = reply.status === "unanswered" ? 2 : UPDATE_TRIES;
    if (tries >= mostTries) throw refusal(`update the collection ${uid}`, reply);
    plan = planPush(ours, held);
    for (const list of ["removed", "lost"] as const)
      changes[list].push(...plan.changes[list].filter((entry) => !changes[list].includes(entry)));
  }
}

/** Postman's word is not taken for it: the collection is read back. */
async function confirm(client: Client, uid: string, sent: JsonObject): Promise<void> {
  for (let looks = 1; ; looks++) {
    const difference = firstDifference(sent, await fetchCollection(client, uid));
    if (!difference) return;
    if (looks === LOOKS) {
      throw new CannotRun(
        `Postman took the collection ${uid}, but what it holds differs from what was sent, in ${difference}. Look at it there, and push again.`,
      );
    }
    await client.backOff(looks);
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
