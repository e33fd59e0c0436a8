// A team's own logo and colour on both pages.

export interface Brand {
  /** The logo as a `data:` address. */
  readonly logo?: string;
  /** The colour, as `#rgb` or `#rrggbb`. */
  readonly color?: string;
}

/** The least contrast ratio that WCAG allows for plain text. */
const LEAST_CONTRAST = 4.5;

/**
 * The CSS for a team's colour. The bar gets it with black or white text, and links get it darkened to be
 * readable.
 */
export function brandStyle({ color }: Brand): string {
  if (color === undefined) return "";
  const digits = color.length === 4 ? color.slice(1).replace(/./g, "$&$&") : color.slice(1);
  let channels = [...Buffer.from(digits, "hex")];
  const text = contrastWithWhite(channels) >= LEAST_CONTRAST ? "#fff" : "#000";
  while (contrastWithWhite(channels) < LEAST_CONTRAST)
    channels = channels.map((each) => Math.floor(each * 0.95));
  return `:root{--brand:#${digits};--on-brand:${text};--accent:#${Buffer.from(channels).toString("hex")}}`;
}

/** A colour's contrast with white, by "contrast ratio" and "relative luminance" in WCAG 2. */
function contrastWithWhite(channels: readonly number[]): number {
  const [red = 0, green = 0, blue = 0] = channels
    .map((each) => each / 255)
    .map((each) => (each <= 0.04045 ? each / 12.92 : ((each + 0.055) / 1.055) ** 2.4));
  return 1.05 / (0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05);
}
