// Embeds logos in the pages as `data:` addresses, since a page must make no request.
import { dirname, extname, resolve } from "node:path";
import { CannotRun } from "../../findings/cannot-run.js";
import type { decode } from "../../io/decode.js";
import { isRegularFile, readAndDecode } from "../../io/read.js";
import { getOwn, isObject, textAt } from "../../json/json.js";
import type { Spec } from "../../json/origins.js";
import { readInput, type Input } from "../../project/config/inputs.js";
import type { Project } from "../../project/project.js";
import type { Brand } from "../../site/brand.js";

const IMAGE_TYPES = new Map(
  Object.entries({
    ".png": "png",
    ".jpg": "jpeg",
    ".jpeg": "jpeg",
    ".gif": "gif",
    ".webp": "webp",
    ".svg": "svg+xml",
  }),
);

/** The logo and the colour that `docs` in the config gives the pages. */
export async function brandOf(project: Project): Promise<Brand> {
  const { logo, color } = project.config.docs ?? {};
  if (logo === undefined) return { color };
  const namedAt = project.traced?.origins.at(project.traced.root, ["docs", "logo"]);
  return {
    color,
    logo: await imageAddress({ path: resolve(project.folder, logo), role: "file", namedAt }, project),
  };
}

/** Embeds the image that the spec's `x-logo` names, looked for beside the config or overlay that wrote it. */
export async function embedSpecLogo({ root, origins }: Spec, project: Project): Promise<void> {
  const logo = getOwn(root.info, "x-logo");
  const url = textAt(logo, "url");
  if (
    !isObject(logo) ||
    url === undefined ||
    URL.canParse(url) ||
    !IMAGE_TYPES.has(extname(url).toLowerCase())
  )
    return;
  const path = resolve(dirname(origins.at(root, ["info", "x-logo", "url"]).source.path), url);
  // If there is no such file to embed, the URL is left for the server that publishes the spec.
  if (isRegularFile(path)) logo.url = await imageAddress({ path, role: "file" }, project);
}

async function imageAddress(input: Input, { host }: Project): Promise<string> {
  // The result is unused: reading the file through the host is what makes `--serve` watch it.
  await host.read(input.path);
  const asBase64: typeof decode = (path, bytes) => ({
    value: { path, text: bytes.toString("base64") },
    findings: [],
  });
  const { value, findings } = await readInput(input, {
    ...host,
    read: (path) => readAndDecode(path, asBase64),
  });
  if (!value) throw new CannotRun("Cannot read the logo.", findings);
  return `data:image/${IMAGE_TYPES.get(extname(input.path).toLowerCase())};base64,${value.text}`;
}
