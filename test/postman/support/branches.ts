import { Ajv } from "ajv";

/** The branches of every choice in the bodies that POST operations take, by pointer. Ajv says which ones a body takes. */
export function branchesOfRequests(spec) {
  const ajv = new Ajv({ strict: false, validateFormats: false }).addSchema(
    { components: spec.components },
    "api",
  );
  const at = (pointer: string) =>
    pointer
      .split("/")
      .slice(1)
      .reduce((node, key) => node[key], spec);
  const ANY = Symbol("any value");

  function walk(pointer: string, value: any): string[] {
    const node = at(pointer);
    if (node.$ref) return walk(node.$ref, value);
    const listed = (keyword: string) =>
      (node[keyword] ?? []).map((_, index) => `${pointer}/${keyword}/${index}`);
    const branches = [...listed("oneOf"), ...listed("anyOf")].filter(
      (branch) => value === ANY || ajv.validate(`api${branch}`, value),
    );
    const fields = Object.keys(node.properties ?? {}).filter(
      (name) => value === ANY || value?.[name] !== undefined,
    );
    const members = fields.map(
      (name) => [`${pointer}/properties/${name}`, value === ANY ? ANY : value[name]] as const,
    );
    const items = !node.items ? [] : value === ANY ? [ANY] : value;
    return [
      ...branches,
      ...[...branches, ...listed("allOf")].flatMap((part) => walk(part, value)),
      ...members.flatMap(([field, inner]) => walk(field, inner)),
      ...items.flatMap((item) => walk(`${pointer}/items`, item)),
    ];
  }

  const takenBy = (route: string, body: unknown) =>
    walk(spec.paths[route].post.requestBody.content["application/json"].schema.$ref, body);
  const routes = Object.keys(spec.paths).filter((route) => !route.startsWith("/auth/"));
  return { all: [...new Set(routes.flatMap((route) => takenBy(route, ANY)))], takenBy };
}
