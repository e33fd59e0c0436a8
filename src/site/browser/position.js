// Keeps the reader's place over Back and a reload. The browser would go by pixels, which mean little
// on a page where the rules off the screen have only estimated heights.
const parts = [...document.querySelectorAll("main > [id]")];
/** The height at which the reader is taken to be reading, in pixels: below the bar and the search box. */
const READING_LINE = 130;
let saving;

function save() {
  clearTimeout(saving);
  for (const part of parts) {
    const { top, bottom } = part.getBoundingClientRect();
    if (bottom > READING_LINE && top < 2 * READING_LINE)
      return history.replaceState({ id: part.id, top }, "");
  }
}

function restore() {
  const part = history.state && document.getElementById(history.state.id);
  if (!part || part.hidden) return;
  part.scrollIntoView();
  scrollBy(0, part.getBoundingClientRect().top - history.state.top);
}

history.scrollRestoration = "manual";
addEventListener("scroll", () => {
  clearTimeout(saving);
  saving = setTimeout(save, 100);
});
addEventListener("click", save, { capture: true });
addEventListener("popstate", restore);
addEventListener("load", restore);
