import { quoted } from "../../findings/wording.js";
import type { Operation } from "../../spec/operations.js";
import { memberOf, membersOf, type Located } from "../../spec/resolve.js";
import type { ChangeLog, OperationMessage } from "../change-log.js";
import { mapBoth, verdictOf, type Both, type Verdict } from "../change.js";
import { compareMedia } from "./media.js";
import { compareHeaders } from "./parameters.js";

export function compareRequestBodies(
  log: ChangeLog,
  operations: Both<Operation>,
  message: OperationMessage,
): void {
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
      log.tell(
        {
          verdict,
          subject,
          predicate,
          identity: [narrows ? "made-required" : "made-optional"],
          path: [...now.path, "required"],
        },
        message,
      );
    compareContent(log, { old, new: now }, subject, message);
  } else if (now) {
    log.tell(
      {
        verdict,
        subject,
        predicate: `is new and ${narrows ? "required" : "optional"}`,
        identity: ["body-added"],
        path: now.path,
      },
      message,
    );
  } else if (old) {
    const gone = { subject, predicate: "is gone", path: operations.new.path };
    log.tell(
      { ...gone, identity: ["body-removed"], verdict: verdict === "safe" ? "risky" : verdict },
      message,
    );
  }
}

/** The response for a status: its own, else that of its range (`4XX`), else `default` if `mayDefault`. */
function responseFor(
  responses: Map<string, Located>,
  status: string,
  mayDefault: boolean,
): Located | undefined {
  const keys = [status, `${status[0]}XX`, `${status[0]}xx`, ...(mayDefault ? ["default"] : [])];
  return responses.get(keys.find((key) => responses.has(key)) ?? status);
}

function isSuccess(status: string): boolean {
  return /^[23]/.test(status);
}

export function compareResponses(
  log: ChangeLog,
  operations: Both<Operation>,
  message: OperationMessage,
): void {
  const all = mapBoth(operations, (operation, age) => membersOf(log.specs[age].root, operation, "responses"));
  const isSent = message.flow === "sent";
  // Whether the new `default` response may stand for a success status too. Beside a listed success status, it
  // stands only for the errors.
  const listsSuccess = mapBoth(all, (responses) => [...responses.keys()].some(isSuccess));
  const isAllInDefault = !listsSuccess.new && !(listsSuccess.old && all.old.has("default"));
  for (const status of new Set([...all.old.keys(), ...all.new.keys()])) {
    if (status.startsWith("x-")) continue;
    const subject = `the ${status} response`;
    const old = responseFor(all.old, status, !isSuccess(status) || !listsSuccess.old);
    const now = responseFor(all.new, status, !isSuccess(status) || isAllInDefault);
    const path = [...operations.new.path, "responses", status];
    if (old && now) {
      compareContent(log, { old, new: now }, subject, message);
      compareHeaders(log, { old, new: now }, message);
    } else if (old) {
      const was = { path: [...operations.old.path, "responses", status], owner: operations.old.path };
      // A range such as `2XX` may be replaced by single statuses, since a client that handled it handles
      // them.
      const isNarrowed =
        !isSent && /xx$/i.test(status) && [...all.new.keys()].some((key) => key[0] === status[0]);
      log.tell(
        {
          verdict: isSuccess(status) && !isNarrowed ? "breaking" : "safe",
          subject,
          predicate: "is gone",
          identity: ["status-removed"],
          path,
          was,
        },
        message,
      );
    } else {
      // A new success status is risky, since clients often test for the one that they know.
      const verdict: Verdict = isSuccess(status) && !isSent ? "risky" : "safe";
      log.tell({ verdict, subject, predicate: "is new", identity: ["status-added"], path }, message);
    }
  }
}

/** Normalizes a media type: `Application/JSON; charset=utf-8` gives `application/json`. */
function essenceOf(mediaType: string): string {
  return mediaType
    .toLowerCase()
    .replaceAll(" ", "")
    .replace(/;charset="?utf-8"?/, "");
}

function mediaFor(content: Map<string, Located>, mediaType: string): Located | undefined {
  return content.get(mediaType) ?? content.get(mediaType.replace(/\/.*/, "/*")) ?? content.get("*/*");
}

function compareContent(
  log: ChangeLog,
  bodies: Both<Located>,
  subject: string,
  message: OperationMessage,
): void {
  const content = mapBoth(bodies, (body, age) => {
    const members = [...membersOf(log.specs[age].root, body, "content")];
    return new Map(members.map(([mediaType, media]) => [essenceOf(mediaType), media]));
  });
  for (const mediaType of new Set([...content.old.keys(), ...content.new.keys()])) {
    const [old, now] = [mediaFor(content.old, mediaType), mediaFor(content.new, mediaType)];
    if (old && now) {
      compareMedia(log, { old, new: now }, subject, message);
    } else if (old) {
      const predicate = `no longer has ${quoted(mediaType)} content`;
      log.tell(
        {
          verdict: "breaking",
          subject,
          predicate,
          identity: ["media-type-removed", mediaType],
          path: bodies.new.path,
        },
        message,
      );
    } else if (now) {
      // A client cannot avoid a new media type in a webhook's or callback's request. In a response it can, by
      // asking for the old one.
      const isImposed = message.flow === "received" && message.use.role === "request";
      const isDemanded = message.flow === "sent" && message.use.role === "response" && content.old.size === 0;
      const predicate = `now has ${quoted(mediaType)} content`;
      log.tell(
        {
          verdict: isImposed || isDemanded ? "risky" : "safe",
          subject,
          predicate,
          identity: ["media-type-added", mediaType],
          path: now.path,
        },
        message,
      );
    }
  }
}
