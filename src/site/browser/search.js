// The dictionary page's search.
const [input, found, opening, index] = ["search", "found", "opening", "index"].map((name) =>
  document.getElementById(`page.${name}`),
);

/** A text without letter case and accents, which a search ignores. */
const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

let entries;

function readEntries() {
  return Array.from(index.children, (link) => {
    const section = document.getElementById(link.textContent);
    const parts = section.querySelectorAll(":scope > .about, tbody th, tbody td:last-child");
    const name = folded(link.textContent);
    return {
      link,
      section,
      name,
      text: folded([name, ...Array.from(parts, (part) => part.textContent)].join(" ")),
    };
  });
}

/** Ranks a match: 0 for the name itself, 1 for its start, 2 for words in the name, 3 for other text. */
function rankOf({ name, text }, words) {
  if (!words.every((word) => text.includes(word))) return undefined;
  const whole = words.join("");
  if (name.startsWith(whole)) return name === whole ? 0 : 1;
  return words.every((word) => name.includes(word)) ? 2 : 3;
}

/** Shows only the rules that hold every word, the best first, and returns that one. */
function search() {
  const words = folded(input.value).split(/\s+/).filter(Boolean);
  const matches = [];
  for (const entry of (entries ??= readEntries())) {
    const rank = words.length > 0 ? rankOf(entry, words) : 0;
    for (const element of [entry.link, entry.section]) {
      element.hidden = rank === undefined;
      element.style.order = rank || "";
    }
    if (rank !== undefined) matches.push({ ...entry, rank });
  }
  opening.hidden = words.length > 0;
  const count = matches.length === 1 ? "1 rule matches" : `${matches.length || "No"} rules match`;
  found.textContent = words.length > 0 ? count : "";
  return matches.sort((a, b) => a.rank - b.rank)[0];
}

/** Clears the search if it hides the rule that a link leads to, and scrolls to that rule. */
function reveal(hash) {
  const section = document.getElementById(decodeURIComponent(hash.slice(1)));
  if (!section?.hidden) return;
  input.value = "";
  search();
  section.scrollIntoView();
}

input.addEventListener("input", () => {
  search();
  scrollTo(0, 0);
});
input.addEventListener("keydown", ({ key }) => key === "Enter" && input.value && search()?.link.click());
addEventListener("click", ({ target }) => reveal(target.closest("a[href^='#']")?.getAttribute("href") ?? ""));
addEventListener("hashchange", () => reveal(location.hash));
addEventListener("keydown", (event) => {
  if (event.key !== "/" || event.target === input) return;
  event.preventDefault();
  input.focus();
});
// All folded lists are opened before printing, since paper cannot be unfolded.
addEventListener("beforeprint", () =>
  document.querySelectorAll("main details").forEach((list) => (list.open = true)),
);
if (input.value) search();
