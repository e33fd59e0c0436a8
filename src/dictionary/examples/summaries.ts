/** The longest summary that Redoc's menu of examples shows whole. */
const LONGEST_SUMMARY = 40;

export interface Caption {
  readonly summary?: string;
  /** The full list of the branches that the example shows, if the summary has no room for it. */
  readonly description?: string;
}

function cut(text: string, room: number): string {
  const characters = Array.from(text);
  return characters.length > room ? `${characters.slice(0, room - 1).join("")}…` : text;
}

/**
 * Returns a function that writes each example's summary, such as "With card", from the branches that it
 * shows.
 */
export function captioner(): (labels: readonly string[]) => Caption {
  const uses = new Map<string, number>();
  return (labels) => {
    const [first, ...others] = new Set(labels);
    if (first === undefined) return {};
    const whole = `With ${[first, ...others].join(", ")}`;
    let text = `With ${first}`;
    for (const label of others) {
      if (`${text}, ${label}`.length > LONGEST_SUMMARY) break;
      text += `, ${label}`;
    }
    if (text.length > LONGEST_SUMMARY) text = cut(first, LONGEST_SUMMARY);
    const use = (uses.get(text) ?? 0) + 1;
    uses.set(text, use);
    const number = use > 1 ? ` (${use})` : "";
    const summary = cut(text, LONGEST_SUMMARY - number.length) + number;
    return summary === whole ? { summary } : { summary, description: `${whole}.` };
  };
}
