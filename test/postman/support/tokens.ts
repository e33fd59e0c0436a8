import { randomUUID } from "node:crypto";
import { serve, type Answer, type Call } from "./server.js";

export const CLIENT = { client_id: "me", client_secret: "my secret" };

/** Issues tokens as `builtin:auth.tokens` describes, and lets `answer` see only the calls that bring a short one. */
export async function checkingServer(answer: (call: Call) => Answer = () => ({ status: 200 })) {
  const tokens = new Map<string, { kind: string; id: string }>();
  const accepted: Call[] = [];
  const refusal = { status: 401, body: { code: "invalid_token", message: "No." } };
  const grant = (kind: string): Answer => {
    const [token, id] = [randomUUID(), randomUUID()];
    tokens.set(`Bearer ${token}`, { kind, id });
    const lifetime = { expires_in: 900, expires_at: "2040-01-01T00:00:00Z" };
    return { status: 201, body: { token_type: "Bearer", access_token: token, token_id: id, ...lifetime } };
  };
  const server = await serve((call) => {
    const { path, headers, body } = call;
    const kind = tokens.get(headers.authorization ?? "")?.kind;
    if (path === "/auth/tokens/long") {
      const { client_id, client_secret } = JSON.parse(body);
      return client_id === CLIENT.client_id && client_secret === CLIENT.client_secret
        ? grant("long")
        : refusal;
    }
    if (path === "/auth/tokens/short") return kind === "long" ? grant("short") : refusal;
    if (kind !== "short") return refusal;
    if (!path.startsWith("/auth/tokens/")) return answer(accepted[accepted.push(call) - 1]!);
    for (const [token, { id }] of tokens) if (path.includes(id)) tokens.delete(token);
    return { status: 204 };
  });
  return { ...server, accepted };
}
