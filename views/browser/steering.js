// Charts with data-axis="left right first last" turn the pointer into steps.
// Dragging calls `point`; dragging with Shift, or where data-selects is set, calls `select`;
// the wheel calls `zoom`.

// Pointers report far more often than a frame is drawn, so only the latest order is sent.
let pendingOrder = null;
function steer(chart, action, value) {
  if (!pendingOrder) {
    requestAnimationFrame(() => {
      if (pendingOrder.chart.isConnected) act(pendingOrder.chart, pendingOrder.action, { value: pendingOrder.value });
      pendingOrder = null;
    });
  }
  pendingOrder = { chart, action, value };
}

document.addEventListener("pointerdown", (down) => {
  const chart = down.target.closest("[data-axis]");
  if (!chart || down.button !== 0) return;
  const from = Math.round(stepAt(chart, down));
  const selects = down.shiftKey || "selects" in chart.dataset;
  const follow = (event) => {
    const to = Math.round(stepAt(chart, event));
    if (selects && Math.abs(event.clientX - down.clientX) > 4) steer(chart, "select", { from, to });
    else if (!selects || event.type === "pointerup") steer(chart, "point", String(to));
  };
  const dragging = new AbortController();
  const { signal } = dragging;
  document.addEventListener("pointermove", follow, { signal });
  document.addEventListener("pointerup", (event) => (selects && follow(event), dragging.abort()), { signal });
  document.addEventListener("pointercancel", () => dragging.abort(), { signal });
  follow(down);
});

document.addEventListener(
  "wheel",
  (event) => {
    const chart = event.target.closest("[data-axis]");
    if (!chart) return;
    event.preventDefault();
    const pixels = event.deltaMode ? 30 : 1;
    const [across, down] = event.shiftKey ? [event.deltaX || event.deltaY, 0] : [event.deltaX, event.deltaY];
    const earlier = pendingOrder?.action === "zoom" ? pendingOrder.value : { factor: 1, pan: 0 };
    steer(chart, "zoom", {
      at: stepAt(chart, event),
      factor: earlier.factor * 2 ** ((down * pixels) / 150),
      pan: earlier.pan + (across * pixels) / 600,
    });
  },
  { passive: false },
);
