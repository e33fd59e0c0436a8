// Shows integers past 2^53 with all their digits. Redoc computes with doubles, so each gets a double of its
// own as a stand-in, and the digits go back wherever Redoc writes that stand-in: in the page, and on the
// clipboard.
const spec = document.getElementById("page.spec");
const LONG_NUMBER = /\d(?:\.\d+)?e\+\d+|\d{16,}/g;

const written = new Set(spec.textContent.match(LONG_NUMBER));
const [standIns, digitsOf] = [new Map(), new Map()];

function standInFor(digits) {
  if (Number.isSafeInteger(Number(digits))) return digits;
  if (standIns.has(digits)) return standIns.get(digits);
  let double = Math.min(Number(digits), 1e300);
  // The stand-in must not be a number that the spec has for some other reason.
  const isTaken = (text) => digitsOf.has(text) || written.has(text);
  while (isTaken(String(double))) double *= 1 + Number.EPSILON;
  standIns.set(digits, String(double));
  digitsOf.set(String(double), digits);
  return String(double);
}

spec.textContent = spec.textContent.replace(
  /"[^"\\]*(?:\\.[^"\\]*)*"|(?<![.\d])\d{16,}(?![.\de])/g,
  (token) => (token.startsWith('"') ? token : standInFor(token)),
);

const withDigits = (text) => text.replace(LONG_NUMBER, (number) => digitsOf.get(number) ?? number);

function mend(root) {
  const texts = document.createNodeIterator(root, NodeFilter.SHOW_TEXT);
  for (let node = texts.nextNode(); node; node = texts.nextNode()) {
    const exact = withDigits(node.data);
    if (exact !== node.data) node.data = exact;
  }
}

new MutationObserver((changes) => {
  for (const { type, target, addedNodes } of changes)
    (type === "childList" ? addedNodes : [target]).forEach(mend);
}).observe(document.getElementById("page.reference"), {
  subtree: true,
  childList: true,
  characterData: true,
});

// Restores the digits in what Redoc's Copy button copies, which it first puts into a hidden text area.
addEventListener("copy", (event) => {
  if (!(event.target instanceof HTMLTextAreaElement)) return;
  event.clipboardData.setData("text/plain", withDigits(event.target.value));
  event.preventDefault();
});
