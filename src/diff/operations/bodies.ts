import { quoted } from "../../findings/wording.js";
import { canonical } from "../../json/json.js";
import { schemaAt } from "../../schema/parts.js";
import type { Operation } from "../../spec/operations.js";
import { memberOf, membersOf, type Located } from "../../spec/resolve.js";
import type { ChangeLog, Message } from "../change-log.js";
import { mapBoth, verdictOf, type Both, type Verdict } from "../change.js";
import { compareHeaders } from "./parameters.js";

export function compareRequestBodies(log: ChangeLog, operations: Both<Operation>, message: Message): void {
  const { old, new: now } = mapBoth(operations, (each, age) =>
    memberOf(log.specs[age].root, each, "requestBody"),
  );
  const [wasRequired, narrows] = [old?.node.required === true, now?.node.required === true];
  const subject = "the request body";
  const verdict =
    wasRequired === narrows ? "safe" : verdictOf(message.flow, { narrows, widens: wasRequired });
  if (old && now) {
    const predicate = `is ${narrows ? "now" : "no longer"} required`;
    if (wasRequired !== narrows)
      log.tell({ verdict, subject, predicate, path: [...now.path, "required"] }, message);
    compareContent(log, { old, new: now }, subject, message);
  } else if (now) {
    log.tell(
      { verdict, subject, predicate: `is new and ${narrows ? "required" : "optional"}`, path: now.path },
      message,
    );
  } else if (old) {
    const gone = { subject, predicate: "is gone", path: operations.new.path };
    log.tell({ ...gone, verdict: verdict === "safe" ? "risky" : verdict }, message);
  }
}

/** The entry for a status, else for its range, else the default. */
function responseFor(responses: Map<string, Located>, status: string): Located | undefined {
  const range = [`${status[0]}XX`, `${status[0]}xx`];
  const keys = [status, ...range, ...(isSuccess(status) ? [] : ["default"])];
  return responses.get(keys.find((key) => responses.has(key)) ?? status);
}

function isSuccess(status: string): boolean {
  return /^[23]/.test(status);
}

export function compareResponses(log: ChangeLog, operations: Both<Operation>, message: Message): void {
  const all = mapBoth(operations, (operation, age) => membersOf(log.specs[age].root, operation, "responses"));
  const isSent = message.flow === "sent";
  for (const status of new Set([...all.old.keys(), ...all.new.keys()])) {
    if (status.startsWith("x-")) continue;
    const subject = `the ${status} response`;
    const [old, now] = [responseFor(all.old, status), responseFor(all.new, status)];
    const path = [...operations.new.path, "responses", status];
    if (old && now) {
      compareContent(log, { old, new: now }, subject, message);
      compareHeaders(log, { old, new: now }, message);
    } else if (old) {
      const was = { path: [...operations.old.path, "responses", status], owner: operations.old.path };
      log.tell(
        { verdict: isSuccess(status) ? "breaking" : "safe", subject, predicate: "is gone", path, was },
        message,
      );
    } else {
      // Clients often test for the one success status that they know.
      const verdict: Verdict = isSuccess(status) && !isSent ? "risky" : "safe";
      log.tell({ verdict, subject, predicate: "is new", path }, message);
    }
  }
}

/** `Application/JSON; charset=utf-8` is `application/json`. */
function essenceOf(mediaType: string): string {
  return mediaType
    .toLowerCase()
    .replaceAll(" ", "")
    .replace(/;charset="?utf-8"?/, "");
}

function mediaFor(content: Map<string, Located>, mediaType: string): Located | undefined {
  return content.get(mediaType) ?? content.get(mediaType.replace(/\/.*/, "/*")) ?? content.get("*/*");
}

function compareContent(log: ChangeLog, bodies: Both<Located>, subject: string, message: Message): void {
  const content = mapBoth(bodies, (body, age) => {
    const members = [...membersOf(log.specs[age].root, body, "content")];
    return new Map(members.map(([mediaType, media]) => [essenceOf(mediaType), media]));
  });
  for (const mediaType of new Set([...content.old.keys(), ...content.new.keys()])) {
    const [old, now] = [mediaFor(content.old, mediaType), mediaFor(content.new, mediaType)];
    if (old && now) {
      for (const key of ["schema", "itemSchema"]) {
        if (key in old.node || key in now.node)
          log.compareSchemas({ old: schemaAt(old, key), new: schemaAt(now, key) }, message);
      }
      if (canonical(old.node.encoding ?? {}) === canonical(now.node.encoding ?? {})) continue;
      const predicate = "has a change in `encoding`, which is not compared in detail";
      log.tell({ verdict: "unjudged", subject, predicate, path: [...now.path, "encoding"] }, message);
    } else if (old) {
      const predicate = `no longer has ${quoted(mediaType)} content`;
      log.tell({ verdict: "breaking", subject, predicate, path: bodies.new.path }, message);
    } else if (now) {
      // A client picks the type of a response, but has no say in that of a call to it.
      const isImposed = message.flow === "received" && message.use.role === "request";
      const isDemanded = message.flow === "sent" && message.use.role === "response" && content.old.size === 0;
      const predicate = `now has ${quoted(mediaType)} content`;
      log.tell(
        { verdict: isImposed || isDemanded ? "risky" : "safe", subject, predicate, path: now.path },
        message,
      );
    }
  }
}
