// Writes resources to Postman so that no fault makes a duplicate, and reads them back to confirm it.
import { CannotRun, isCannotRun } from "../../findings/cannot-run.js";
import { getOwn, type JsonObject } from "../../json/json.js";
import { Client, refusal } from "./client.js";
import { isSuccess, isUncertain, type Reply } from "./reply.js";
import { uidOf, type Changes, type Plan, type Resource, type ResourceRef } from "./resource.js";

const LOOKS = 3;
const UPDATE_TRIES = 5;

/**
 * Creates a resource with a single write. If the reply is in doubt it looks for the result, as a second write
 * could make a duplicate.
 */
export async function createOnce(
  client: Client,
  resource: Resource,
): Promise<{ ref: ResourceRef; held: JsonObject }> {
  const { sent } = resource.plan({});
  const aim = `create the ${resource.kind}`;
  const reply = await resource.create(sent);
  if (!isUncertain(reply) && !isSuccess(reply)) throw refusedWrite(resource, aim, reply);
  let ref = isSuccess(reply) ? resource.refIn(reply.body) : undefined;
  try {
    for (let looks = 1; !ref && looks <= LOOKS; looks++) {
      await client.backOff(looks);
      ref = await resource.find();
    }
    if (ref) return { ref, held: await confirm(client, resource, ref, sent) };
  } catch (error) {
    if (!isCannotRun(error)) throw error;
    throw new CannotRun(
      `The ${resource.kind} may have been created, so look before you push again. ${error.message}`,
    );
  }
  throw refusal(
    aim,
    reply,
    "It may yet appear, so wait some minutes before you push again: that push will find it if so.",
  );
}

/**
 * Updates a resource, retrying until Postman holds it. Edits that people make between tries, and that the
 * push overwrites, are added to the reported changes.
 */
export async function updateUntilHeld(
  client: Client,
  resource: Resource,
  ref: ResourceRef,
  first: Plan,
): Promise<{ changes: Changes; held: JsonObject }> {
  const { changes } = first;
  const aim = `update the ${resource.kind} ${uidOf(ref)}`;
  for (let tries = 1, { sent } = first; ; tries++) {
    const reply = await resource.update(ref, sent);
    if (isAcknowledged(resource, reply)) return { changes, held: await confirm(client, resource, ref, sent) };
    const isInDoubt = isUncertain(reply) || isSuccess(reply);
    if (!isInDoubt && reply.status !== 409) throw refusedWrite(resource, aim, reply);
    // This write, or a conflicting one, may have issued new ids, so the resource is read and planned again.
    await client.backOff(tries);
    const held = await resource.read(ref);
    if (isInDoubt && !resource.needsAnswer && !resource.difference(sent, held)) return { changes, held };
    const mostTries = reply.status === "unanswered" ? 2 : UPDATE_TRIES;
    if (tries >= mostTries) throw refusal(aim, reply);
    const plan = resource.plan(held);
    sent = plan.sent;
    for (const list of ["removed", "lost"] as const)
      changes[list].push(...plan.changes[list].filter((entry) => !changes[list].includes(entry)));
  }
}

/** Whether Postman itself confirmed a write. A gateway may answer 200 too, but names no resource. */
function isAcknowledged({ kind }: Resource, reply: Reply): boolean {
  return isSuccess(reply) && getOwn(reply.body, kind === "spec" ? "id" : kind) !== undefined;
}

function refusedWrite({ ifTooLarge }: Resource, aim: string, reply: Reply): CannotRun {
  return refusal(aim, reply, reply.status === 413 ? ifTooLarge : undefined);
}

/** Reads a resource back until it matches what was sent, and throws if it never does. */
async function confirm(
  client: Client,
  resource: Resource,
  ref: ResourceRef,
  sent: JsonObject,
): Promise<JsonObject> {
  for (let looks = 1; ; looks++) {
    const held = await resource.read(ref);
    const difference = resource.difference(sent, held);
    if (!difference) return held;
    if (looks === LOOKS) {
      throw new CannotRun(
        `Postman took the ${resource.kind} ${uidOf(ref)}, but what it holds differs from what was sent, in ${difference}. Look at it there, and push again.`,
      );
    }
    await client.backOff(looks);
  }
}
