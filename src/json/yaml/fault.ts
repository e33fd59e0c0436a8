/** Stops the reading of a file. The offsets are those of the text that was parsed. */
export class YamlFault extends Error {
  constructor(
    readonly code: "yaml-syntax" | "input-limit",
    readonly start: number,
    readonly end: number,
    message: string,
    readonly remedy?: string,
  ) {
    super(message);
  }
}
