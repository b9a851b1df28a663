// The served page's window: its address, the remembered look, and a lost connection.
// The secret that a visitor's work is kept under lives in the tab's history, beside the address.

const LARGE_SCREEN = matchMedia("(min-width: 1800px) and (min-height: 950px)");
const REWRITING = 350, RETRYING = 1500; // milliseconds
const look = document.documentElement.dataset;

// Browsers ignore a page that rewrites its address too often.
let timer, next;
function setAddress(entry) {
  next = entry;
  if (timer || !entry) return;
  history.replaceState({ secret: entry.secret, work: entry.work, batch: entry.batch }, "", entry.address);
  next = null;
  timer = setTimeout(() => ((timer = null), setAddress(next)), REWRITING);
}

function remember(name, value) {
  if (look[name] === value) return;
  look[name] = value;
  try {
    localStorage.setItem(`flipscope-${name}`, value);
  } catch {}
}

// For when there is no server to show a message.
function halt(text) {
  if (document.querySelector(".banner")) return false;
  const banner = Object.assign(document.createElement("div"), { className: "banner", role: "alert", textContent: text });
  banner.append(Object.assign(document.createElement("button"), { textContent: "Reload", onclick: () => location.reload() }));
  document.body.append(banner);
  document.querySelector("main").inert = true;
  return true;
}

// Bokeh's session does not outlast a sleep, so the page starts a new one.
async function reloadOnceReachable() {
  const script = document.querySelector("script[src*=bokeh]").src;
  const answer = await fetch(script, { method: "HEAD", cache: "no-store" }).catch(() => null);
  if (answer?.ok) location.reload();
  else setTimeout(reloadOnceReachable, RETRYING);
}

export function render({ model }) {
  let isLeaving = false;
  model.on("state", () => {
    const state = JSON.parse(model.state);
    document.getElementById("greeting")?.remove();
    if (state.farewell) return halt(state.farewell);
    remember("theme", state.theme);
    remember("projector", state.projector);
    if (state.address) setAddress(state);
  });
  model.document.on_event("connection_lost", () => {
    const text = "The connection to the server was lost. The page returns to your work as soon as it can.";
    if (!isLeaving && halt(text)) setTimeout(reloadOnceReachable, RETRYING);
  });
  addEventListener("pagehide", () => (isLeaving = true));
  addEventListener("pageshow", (event) => event.persisted && location.reload());
  LARGE_SCREEN.addEventListener("change", () => model.send_msg({ large: LARGE_SCREEN.matches }));
  const { secret = "", work = "", batch = false } = history.state ?? {};
  model.send_msg({ query: location.search, secret, work, batch, theme: look.theme, projector: look.projector, large: LARGE_SCREEN.matches });
}
