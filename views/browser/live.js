// The live page: it paints the frames that the server sends, and says when it has.

export function render({ model }) {
  send = (message) => model.send_msg(message);
  document.documentElement.lang = "en";
  document.head.append(
    Object.assign(document.createElement("style"), { textContent: STYLES }),
    Object.assign(document.createElement("meta"), { name: "viewport", content: "width=device-width" }),
  );
  document.body.insertAdjacentHTML("afterbegin", '<div data-view="workbench"></div>');
  model.on("msg:custom", (frame) => waiting.push(frame) === 1 && requestAnimationFrame(showWaiting));
  window.addEventListener("pagehide", () => send({ type: "goodbye" }));
  for (const doc of Bokeh.documents) {
    doc.on_event("connection_lost", () =>
      warn("The connection to the server was lost. Reload to return to this step.", "Reload", () => location.reload()),
    );
  }
  const hello = { type: "hello", query: location.search };
  const kept = new URLSearchParams(location.search).get("instance")?.startsWith("upload") && keptFile();
  if (kept) sendFile(kept, hello);
  else send(hello);
}

// A hidden tab gets no animation frames, so its playing waits until it is seen again.
const waiting = [];
function showWaiting() {
  const frames = waiting.splice(0);
  send({ type: "painted", frames: frames.length });
  const latest = new Map(frames.flatMap(({ views }) => views));
  for (const { views, orders } of frames) {
    for (const [name, markup] of views) {
      // An overtaken view is skipped, unless others need the room that it makes for them.
      if (markup === latest.get(name) || markup.includes("data-view=")) paint(name, markup);
    }
    for (const order of orders) ORDERS[order.order](order);
  }
  document.querySelector("dialog:not([open])")?.showModal();
  watchFigures();
  setAddress(frames.at(-1).address);
}

// Browsers ignore a page that rewrites its address too often.
let addressTimer, nextAddress;
function setAddress(address) {
  nextAddress = address;
  if (addressTimer || !address || address === location.search) return;
  history.replaceState(null, "", address);
  addressTimer = setTimeout(() => ((addressTimer = null), setAddress(nextAddress)), 350);
}

// Views draw at their true size, so the server is told whenever that changes.
const watched = new Set();
const figures = new ResizeObserver((entries) => {
  const sizes = {};
  for (const { target } of entries) {
    const view = target.closest("[data-view]")?.dataset.view;
    if (view && target.clientWidth) sizes[view] = [target.clientWidth, target.clientHeight];
  }
  if (Object.keys(sizes).length) send({ type: "sizes", sizes });
});

function watchFigures() {
  for (const figure of watched) {
    if (!figure.isConnected || !figure.matches(".figure")) figures.unobserve(figure), watched.delete(figure);
  }
  for (const figure of document.querySelectorAll(".figure")) {
    if (!watched.has(figure)) figures.observe(figure), watched.add(figure);
  }
}

// For what the server cannot say itself.
function warn(text, label = "Close", onClick = null) {
  document.querySelector(".banner")?.remove();
  const banner = Object.assign(document.createElement("div"), { className: "banner message error", role: "alert" });
  const button = Object.assign(document.createElement("button"), { textContent: label });
  button.onclick = onClick ?? (() => banner.remove());
  banner.append(Object.assign(document.createElement("p"), { textContent: text }), button);
  (document.querySelector("dialog[open]") ?? document.body).append(banner);
}
