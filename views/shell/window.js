// The served page's window: its address, the remembered appearance, and a lost connection.
// The secret that a visitor's work is kept under lives in the tab's history, beside the address.

const LARGE_SCREEN = matchMedia("(min-width: 1800px) and (min-height: 950px)");
const REWRITE_INTERVAL = 350, RETRY_INTERVAL = 1500; // milliseconds
const remembered = document.documentElement.dataset;

// Browsers ignore a page that rewrites its address too often.
let timer, next;
function setAddress(entry) {
  next = entry;
  if (timer || !entry) return;
  history.replaceState({ secret: entry.secret, work: entry.work, batch: entry.batch }, "", entry.address);
  next = null;
  timer = setTimeout(() => ((timer = null), setAddress(next)), REWRITE_INTERVAL);
}

function remember(name, value) {
  if (remembered[name] === value) return;
  remembered[name] = value;
  try {
    localStorage.setItem(`flipscope-${name}`, value);
  } catch {}
}

// For when there is no server to show a message.
function showBanner(text) {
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
  else setTimeout(reloadOnceReachable, RETRY_INTERVAL);
}

// Resolves when the server has no work left, and the browser has drawn all that it was sent.
// Wait for one call before the next, or each takes the other's pings for work.
async function whenIdle(model, pings) {
  for (let before, updates; updates !== before + 1; ) { // each answer is itself an update
    before = updates;
    updates = await new Promise((resolve) => model.send_msg({ ping: pings.push(resolve) - 1 }));
    // Workaround (Bokeh 3.9): if a paint is overtaken, its plot and root never become `ready`.
    for (const view of Bokeh.index.all_views()) if (view.parent && !view.model.toolbar) await view.ready;
    for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame); // plots paint
  }
}

export function render({ model }) {
  const pings = [];
  model.on("idle", () => pings.slice(0, model.idle[0] + 1).forEach((resolve) => resolve(model.idle[1])));
  window.whenIdle = () => whenIdle(model, pings); // for tests and benchmarks
  let isLeaving = false;
  model.on("state", () => {
    const { state } = model;
    document.getElementById("greeting")?.remove();
    if (state.closing_message) return showBanner(state.closing_message);
    remember("theme", state.theme);
    remember("projector", state.projector);
    if (state.address) setAddress(state);
  });
  model.document.on_event("connection_lost", () => {
    const text = "The connection to the server was lost. The page returns to your work as soon as it can.";
    if (!isLeaving && showBanner(text)) setTimeout(reloadOnceReachable, RETRY_INTERVAL);
  });
  addEventListener("pagehide", () => (isLeaving = true));
  addEventListener("pageshow", (event) => event.persisted && location.reload());
  LARGE_SCREEN.addEventListener("change", () => model.send_msg({ large: LARGE_SCREEN.matches }));
  const { secret = "", work = "", batch = false } = history.state ?? {};
  model.send_msg({ query: location.search, secret, work, batch, theme: remembered.theme, projector: remembered.projector, large: LARGE_SCREEN.matches });
}
