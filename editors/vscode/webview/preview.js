// Runs inside the preview's panel. Each page gets a frame, so that neither VS Code's styles nor its API reach the page.
const vscode = acquireVsCodeApi();
const [main, status] = ["main", "#status"].map((selector) => document.querySelector(selector));
const MOST_ERRORS = 5;
/** Redoc draws the reference some time after the page has loaded. */
const DRAWING = { tries: 100, everyMs: 50 };

let shown;
let loading;
let anchor;

/** The dictionary's anchors are escaped ids, and Redoc keeps its own in an attribute. */
function partAt(page) {
  const id = decodeURIComponent(anchor.slice(1));
  return (
    page.getElementById(id) ??
    [...page.querySelectorAll("[data-section-id]")].find(({ dataset }) =>
      decodeURIComponent(dataset.sectionId).endsWith(id),
    )
  );
}

function scrollToAnchor({ contentDocument: page, contentWindow: view }) {
  const part = anchor && partAt(page);
  if (!part) return;
  part.scrollIntoView();
  view.scrollBy(0, Math.min(part.getBoundingClientRect().top - page.querySelector(".bar").offsetHeight, 0));
}

/** A frame cannot load the other page or a web site, so the extension does. */
function followLink(event) {
  const address = event.target.closest("a[href]")?.getAttribute("href");
  if (!address || address.startsWith("#")) return;
  event.preventDefault();
  const [, page, anchor] = /^((?:index|dictionary)\.html)(#.*)?$/.exec(address) ?? [];
  vscode.postMessage(page ? { page, anchor } : { address });
}

async function whenDrawn(frame) {
  const isDrawn = () =>
    !frame.contentDocument?.getElementById("page.reference") ||
    frame.contentDocument.querySelector("[data-section-id]");
  for (let tries = 0; tries < DRAWING.tries && !isDrawn(); tries++)
    await new Promise((resolve) => setTimeout(resolve, DRAWING.everyMs));
}

/** The new page loads behind the old one, and takes its place when it is ready. */
function load(html) {
  loading?.remove();
  const frame = (loading = Object.assign(document.createElement("iframe"), {
    className: "loading",
    title: "Preview",
  }));
  frame.src = URL.createObjectURL(new Blob([html], { type: "text/html" }));
  const address = frame.src;
  frame.addEventListener("load", async () => {
    URL.revokeObjectURL(address);
    await whenDrawn(frame);
    if (frame !== loading) return;
    frame.contentDocument.addEventListener("click", followLink);
    keepPlace(frame);
    shown?.remove();
    [shown, loading] = [frame, undefined];
    frame.className = "";
  });
  main.append(frame);
}

/** Where the cursor has no place in the page, the reader stays where they were. */
function keepPlace(frame) {
  if (frame.contentDocument.title === shown?.contentDocument.title)
    frame.contentWindow.scrollTo(0, shown.contentWindow.scrollY);
  scrollToAnchor(frame);
}

function showErrors(errors) {
  const more = errors.length > MOST_ERRORS ? [`… and ${errors.length - MOST_ERRORS} more`] : [];
  status.textContent = [
    "The preview waits for this to be mended:",
    ...errors.slice(0, MOST_ERRORS),
    ...more,
  ].join("\n");
  status.className = "failed";
  status.hidden = errors.length === 0;
}

addEventListener("message", ({ data }) => {
  const hasMoved = data.anchor !== anchor;
  anchor = data.anchor;
  if (data.errors) showErrors(data.errors);
  if (data.html !== undefined) load(data.html);
  else if (shown && hasMoved) scrollToAnchor(shown);
});
vscode.postMessage({});
