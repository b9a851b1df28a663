// What the pointer does that Bokeh has no tool for.

// Shift and the wheel pan a plot of steps. Bokeh lets only one tool have the wheel.
function listenForPanning(player, root, signal) {
  root.addEventListener("wheel", (event) => {
    const view = event.shiftKey && [...Bokeh.index.all_views()].find((view) => view.model.tags?.includes("step axis") && event.composedPath().includes(view.el));
    if (!view) return;
    event.preventDefault();
    event.stopPropagation();
    const steps = view.model.x_range, length = steps.end - steps.start;
    const wanted = steps.start + (length * (event.deltaX || event.deltaY) * (event.deltaMode ? 30 : 1)) / 600;
    const start = Math.max(Math.min(wanted, player.last + 0.5 - length), player.first - 0.5);
    steps.setv({ start, end: start + length });
  }, { signal, capture: true, passive: false });
}

// A finger cannot hover, so its tap points. Its drag scrolls the page, and must not move the cursor too.
function listenForTouch(root, signal) {
  let isTouch = false, pointedAt;
  const point = (type, { clientX, clientY }) => pointedAt?.dispatchEvent(
    new PointerEvent(type, { clientX, clientY, isPrimary: true, pointerType: "mouse", bubbles: true, composed: true }),
  );
  const listen = (type, listener) => root.addEventListener(type, listener, { signal, capture: true });
  listen("pointerdown", (event) => {
    isTouch = event.pointerType === "touch";
    point("pointerleave", event);
    pointedAt = null;
  });
  listen("click", (event) => isTouch && ((pointedAt = event.composedPath()[0]), point("pointermove", event)));
  listen("pointermove", (event) => {
    const isScrolling = event.pointerType === "touch" && getComputedStyle(event.composedPath()[0]).touchAction === "pan-x pan-y";
    if (isScrolling) event.stopPropagation();
  });
}

// Pointing at a clause in a table shades the cells that it covers on the Karnaugh map.
function listenForPointing(player, root, signal) {
  listenForPanning(player, root, signal);
  listenForTouch(root, signal);
  let shaded;
  const shade = (event) => {
    const clause = event.composedPath().find((node) => node.dataset?.clause)?.dataset.clause;
    if (clause === shaded) return;
    shaded = clause;
    for (const pointed of player.tagged("pointed")) {
      const cells = player.shown?.values[pointed.tags[1].replace("of ", "")]?.data;
      if (!cells) continue;
      const covered = (column) => column.filter((_, cell) => cells.covers[cell].split(" ").includes(clause));
      player.set(pointed, { data: { x: covered(cells.x), y: covered(cells.y) } });
    }
  };
  for (const type of ["pointermove", "pointerleave", "keyup"]) root.addEventListener(type, shade, { signal });
}
