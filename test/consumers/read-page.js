/* global document, setTimeout, Event, Node */
// Runs in the browser, so it can use nothing outside this function.

/** Clicks through one operation as a reader would. Gives the wanted fields that it never came to see. */
export async function unseenFields({ section, field, fold, tab, menuEntry, wanted, patience }) {
  const unseen = { request: new Set(wanted.request), responses: new Set(wanted.responses) };
  const pause = (milliseconds = 0) => new Promise((resolve) => setTimeout(resolve, milliseconds));
  const visible = (within, selector) =>
    [...((selector && within?.querySelectorAll(selector)) || [])].filter((one) =>
      (one.closest("select") ?? one).checkVisibility(),
    );

  function readFields(operation) {
    const leaves = operation?.querySelectorAll(":is(h3, h4, div):not(:has(*))") ?? [];
    const heading = [...leaves].find((one) => one.textContent.trim() === "Responses");
    for (const one of visible(operation, field)) {
      const isBelow = heading && heading.compareDocumentPosition(one) & Node.DOCUMENT_POSITION_FOLLOWING;
      unseen[isBelow ? "responses" : "request"].delete(one.textContent.replace(/\s*\*$/, "").trim());
    }
  }

  // Frameworks reuse an element for another branch, so a tab is known by its element and its text.
  const used = new Map();
  const keyOf = (one) => (one.hasAttribute("aria-haspopup") ? "menu" : one.textContent);
  const markUsed = (one, key) => used.set(one, [...(used.get(one) ?? []), key]);

  async function choose(one) {
    const key = keyOf(one);
    if (one.tagName === "OPTION") {
      one.selected = true;
      one.closest("select").dispatchEvent(new Event("change", { bubbles: true }));
    } else one.click();
    if (key !== "menu") return markUsed(one, key);
    // Another menu may still be closing, so this one's entries are found by its id.
    const entriesNow = () => visible(document.getElementById(one.getAttribute("aria-controls")), menuEntry);
    for (let tries = 0; tries < 40 && entriesNow().length === 0; tries++) await pause(25);
    const entries = entriesNow();
    const index = (used.get(one)?.length ?? 0) + 1;
    (entries[index] ?? entries[0])?.click();
    markUsed(one, index + 1 < entries.length ? index : key);
  }

  const unseenCount = () => unseen.request.size + unseen.responses.size;
  // A recursive schema unfolds without end, so only new fields count as progress.
  for (let deadline = Date.now() + patience; ;) {
    const operation = document.querySelector(section);
    // Scalar draws only what is near the window.
    if (!operation?.querySelector(field)) operation?.scrollIntoView();
    const before = unseenCount();
    readFields(operation);
    if (unseenCount() < before) deadline = Date.now() + patience;
    if (unseenCount() === 0 || Date.now() > deadline) break;
    const folds = visible(operation, fold);
    // With no pause between them, so that the page is drawn once for all.
    for (const one of folds) one.click();
    // The last tab comes first, so that a branch has been read to its end before it is left.
    const next =
      folds.length > 0
        ? undefined
        : visible(operation, tab).findLast((one) => !used.get(one)?.includes(keyOf(one)));
    if (next) await choose(next);
    await pause(next ? 0 : 50);
  }
  return [...unseen.request, ...[...unseen.responses].map((name) => `${name} in a response`)];
}
