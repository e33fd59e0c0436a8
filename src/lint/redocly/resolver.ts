import { fileURLToPath } from "node:url";
import { BaseResolver, ResolveError, Source as RedoclySource } from "@redocly/openapi-core";
import { isUrl, type Source } from "../../findings/source.js";
import type { Host } from "../../io/host.js";

/**
 * Makes Redocly read files through our own file reader, so that it sees staged text and fetches only with
 * `--allow-remote`.
 */
export class HostResolver extends BaseResolver {
  readonly sources = new Map<string, Source>();

  constructor(private readonly host: Host) {
    super();
  }

  override async loadExternalRef(address: string): Promise<RedoclySource> {
    const refuse = (why: string): ResolveError => new ResolveError(new Error(`${address} ${why}`));
    const read = isUrl(address) ? this.host.fetch : this.host.read;
    if (!read) throw refuse("was not fetched. Keep a copy in the project, or pass `--allow-remote`.");
    const file = await read(address.startsWith("file:") ? fileURLToPath(address) : address);
    if (typeof file === "number") throw refuse(`answered ${file}.`);
    if (!file.value) throw refuse("cannot be read.");
    this.sources.set(address, file.value);
    return new RedoclySource(address, file.value.text);
  }
}
