// Starts and ends a session, as in "Lifecycle Messages" of the Language Server Protocol 3.17.
import {
  createConnection,
  ErrorCodes,
  Message,
  StreamMessageReader,
  StreamMessageWriter,
  type Connection,
  type ResponseMessage,
} from "vscode-languageserver/node";

type Phase = "new" | "running" | "shut down";

function errorIn(phase: Phase, method: string): ResponseMessage["error"] {
  const isFirst = method === "initialize";
  if (phase === "new" && !isFirst)
    return { code: ErrorCodes.ServerNotInitialized, message: "The first request must be `initialize`." };
  if (phase === "running" && isFirst)
    return { code: ErrorCodes.InvalidRequest, message: "The server is initialized already." };
  if (phase === "shut down")
    return { code: ErrorCodes.InvalidRequest, message: "The server is shut down, and waits for `exit`." };
  return undefined;
}

/** A connection whose handlers hear nothing before `initialize` or after `shutdown`, apart from `exit`. */
export function connectToEditor(input: NodeJS.ReadableStream, output: NodeJS.WritableStream): Connection {
  let phase: Phase = "new";
  const writer = new StreamMessageWriter(output);
  for (const event of ["end", "close"]) input.on(event, () => process.exit(phase === "shut down" ? 0 : 1));
  return createConnection(new StreamMessageReader(input), writer, {
    messageStrategy: {
      handleMessage(message, next) {
        if (Message.isNotification(message) && phase !== "running" && message.method !== "exit") return;
        if (!Message.isRequest(message)) return next(message);
        const error = errorIn(phase, message.method);
        if (error) return writer.write({ jsonrpc: "2.0", id: message.id, error } as ResponseMessage);
        phase = message.method === "shutdown" ? "shut down" : "running";
        return next(message);
      },
    },
  });
}
