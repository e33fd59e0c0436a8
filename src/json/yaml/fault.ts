/** An error that ends the reading of a YAML file. Its offsets are in the text after any respacing. */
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
