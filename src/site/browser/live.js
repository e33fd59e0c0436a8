// Under `docs --serve`: loads the page again when it has changed, and shows the findings over it.
const panel = document.getElementById("page.findings");
const [summary, report] = panel.children;
let events;

function show({ version, failed, title, text }) {
  if (version !== panel.dataset.version) return location.reload();
  panel.hidden = text === "";
  panel.open = failed;
  panel.classList.toggle("failed", failed);
  summary.textContent = title;
  report.textContent = text;
}

/** Listens for builds only while the tab is shown: a browser opens at most six connections to a server. */
function listen() {
  events?.close();
  if (document.hidden) return;
  events = new EventSource("events");
  events.onmessage = ({ data }) => show(JSON.parse(data));
}

document.addEventListener("visibilitychange", listen);
listen();
