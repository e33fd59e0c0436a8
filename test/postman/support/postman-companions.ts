// The stand-in's environments, specs and mocks.
import { randomUUID } from "node:crypto";
import type { Answer, Call } from "./server.js";

const SPECS_ON_A_PAGE = 2;

const ok = (body: unknown, status = 200): Answer => ({ status, body });
const notFound = (status = 404): Answer => ({ status, body: { error: { name: "instanceNotFoundError" } } });

function issued(fields: object) {
  const id = randomUUID();
  return { ...fields, id, uid: `77-${id}` } as any;
}

export function companions(workspace: string, hasCollection: (uid: string) => boolean) {
  const [environments, specs, mocks]: any[][] = [[], [], []];
  const add = (list: any[], fields: object) => list[list.push(issued(fields)) - 1];

  function environmentCall({ method, query, body }: Call, id?: string): Answer {
    const brief = ({ id, uid, name }) => ({ id, uid, name });
    if (method === "POST") return ok({ environment: brief(add(environments, JSON.parse(body).environment)) });
    if (!id) return ok({ environments: query.get("workspace") === workspace ? environments.map(brief) : [] });
    const environment = environments.find((each) => each.id === id);
    if (!environment) return notFound(400);
    if (method === "GET") return ok({ environment: { ...environment, uid: undefined } });
    return ok({ environment: brief(Object.assign(environment, JSON.parse(body).environment)) });
  }

  function specCall({ method, query, body }: Call, id?: string, files?: string, path?: string): Answer {
    const brief = ({ id, name, type }) => ({ id, name, type });
    if (method === "POST") {
      const spec = add(specs, JSON.parse(body));
      spec.files[0].type = "ROOT";
      return ok(brief(spec), 201);
    }
    if (!id) {
      const all = query.get("workspaceId") === workspace ? specs : [];
      const end = Number(atob(query.get("cursor") ?? "")) + SPECS_ON_A_PAGE;
      const nextCursor = end < all.length ? btoa(String(end)) : null;
      return ok({ specs: all.slice(end - SPECS_ON_A_PAGE, end).map(brief), meta: { nextCursor } });
    }
    const spec = specs.find((each) => each.id === id);
    if (!spec) return notFound();
    if (!files) return ok(brief(spec));
    if (!path) return ok({ files: spec.files.map(({ path, type }) => ({ path, type })) });
    const file = spec.files.find((each) => each.path === decodeURIComponent(path));
    if (!file) return notFound();
    if (method === "GET") return ok(file);
    const sent = JSON.parse(body);
    if (Object.keys(sent).length !== 1) return ok({ detail: "Only one property at a time." }, 400);
    return ok({ id: randomUUID(), path: Object.assign(file, sent).path });
  }

  /** A mock is public unless each write says otherwise, and no reply tells which it is. */
  function mockCall({ method, query, body }: Call, id?: string): Answer {
    const shown = (mock) => ({ ...mock, private: undefined, mockUrl: `https://${mock.id}.mock.example.com` });
    const sent = body && { private: false, ...JSON.parse(body).mock };
    if (sent && !hasCollection(sent.collection)) return notFound();
    if (method === "POST") return ok({ mock: shown(add(mocks, sent)) });
    if (!id) return ok({ mocks: query.get("workspace") === workspace ? mocks.map(shown) : [] });
    const mock = mocks.find((each) => each.id === id);
    return mock ? ok({ mock: shown(Object.assign(mock, sent)) }) : notFound();
  }

  return {
    environments,
    specs,
    mocks,
    routes: { environments: environmentCall, specs: specCall, mocks: mockCall },
  };
}
