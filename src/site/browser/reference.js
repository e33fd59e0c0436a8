// Starts Redoc, with its Markdown held to what the dictionary page allows.
const { Redoc, redocMarkdown } = window;

function linkOrText(address, html) {
  const link = document.createElement("a");
  link.href = address;
  link.innerHTML = html;
  return ["javascript:", "vbscript:", "data:"].includes(link.protocol) ? html : link.outerHTML;
}

function escaped(text) {
  return Object.assign(document.createElement("span"), { textContent: text }).innerHTML;
}

// HTML tags are shown as text, because these tokenizers find none. An image becomes a link or text unless it
// is embedded, in which case the renderer returns false and the default one draws it.
redocMarkdown.use({
  tokenizer: { html: () => undefined, tag: () => undefined },
  renderer: {
    image: (address, _, html) =>
      !address.startsWith("data:image/") && linkOrText(address, html || escaped(address)),
  },
});

const style = getComputedStyle(document.documentElement);
const [sans, mono, accent] = ["--sans", "--mono", "--accent"].map((name) =>
  style.getPropertyValue(name).trim(),
);

Redoc.init(
  JSON.parse(document.getElementById("page.spec").textContent),
  {
    sanitize: true,
    // The download buttons are hidden, since the page's spec was changed for Redoc and is not the real one.
    hideDownloadButtons: true,
    scrollYOffset: ".bar",
    theme: {
      colors: { primary: { main: accent } },
      rightPanel: { backgroundColor: "#22324a" },
      typography: {
        fontFamily: sans,
        headings: { fontFamily: sans, fontWeight: "600" },
        code: { fontFamily: mono },
      },
    },
  },
  document.getElementById("page.reference"),
);
