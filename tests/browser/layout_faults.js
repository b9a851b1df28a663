// What overlaps or is cut off on the page, in words. It is evaluated after `views/assets/dom.js`.
const SLACK = 1.5; // pixels
const CONTRAST = 56; // of 255, behind a label: more than a grid line or a hatching has
const LAYERS = ".popover, dialog, .enlarged"; // which are meant to cover what is under them
const faults = new Set();

const parentOf = (node) => node.parentElement ?? node.getRootNode().host;
const ancestors = (element) => (element ? [element, ...ancestors(parentOf(element))] : []);
const boxOf = ({ left, top, right, bottom }) => ({ left, top, right, bottom });
const common = (a, b) => ({
  left: Math.max(a.left, b.left), top: Math.max(a.top, b.top), right: Math.min(a.right, b.right), bottom: Math.min(a.bottom, b.bottom),
});
const overlap = (a, b, box = common(a, b)) => box.right - box.left > SLACK && box.bottom - box.top > SLACK;
const fitsAcross = (box, room) => box.left > room.left - SLACK && box.right < room.right + SLACK;
const fitsDown = (box, room) => box.top > room.top - SLACK && box.bottom < room.bottom + SLACK;
const quoted = (text) => `"${text.trim().replace(/\s+/g, " ").slice(0, 40)}"`;
const pairs = (all) => all.flatMap((one, index) => all.slice(0, index).map((other) => [one, other]));

// Each line of text, control, plot and message.
function* marks() {
  for (const element of everythingIn(document.body)) {
    if (!isVisible(element) || element.matches(".unlabelled label, style, script")) continue;
    if (element.matches("button, input, select, textarea, [role=img], .floats")) {
      const name = element.ariaLabel || element.labels?.[0]?.textContent || element.textContent || element.className;
      yield { element, name: quoted(name), box: boxOf(element.getBoundingClientRect()) };
    }
    const isForReaders = element.matches("label") && element.getRootNode().host.matches(".unlabelled");
    if (isForReaders || element.closest("select, textarea") || element.getRootNode().host?.matches(".icon, .replay")) continue;
    for (const node of [...element.childNodes].filter((node) => node instanceof Text && node.data.trim())) {
      const range = new Range(), margin = 0.15 * parseFloat(getComputedStyle(element).fontSize); // has no ink
      range.selectNode(node);
      for (const line of range.getClientRects()) {
        yield { element, name: quoted(node.data), box: { ...boxOf(line), top: line.top + margin, bottom: line.bottom - margin } };
      }
    }
  }
}

// A mark must fit every box that clips it, its card and the window, unless it can be scrolled to.
function place(mark) {
  let { box } = mark, scrolls = false;
  mark.around = ancestors(mark.element);
  mark.layer = mark.around.find((each) => each.matches(LAYERS));
  for (const outer of mark.around) {
    const style = getComputedStyle(outer), isWindow = outer === document.documentElement;
    const room = isWindow ? { left: 0, top: 0, right: innerWidth, bottom: innerHeight } : outer.getBoundingClientRect();
    const isLeft = mark.layer && ancestors(parentOf(mark.layer)).includes(outer) && (outer.matches(".card") || mark.layer.matches(".enlarged"));
    if (!isWindow && (isLeft || outer === document.body || (style.overflowX === "visible" && !outer.matches(".card, button")))) continue;
    const mustFit = outer.matches(".main") && mark.around.some((each) => each.matches(".grid.fills"));
    const isScroller = style.overflowY === "auto" && !mustFit;
    if (isScroller && !scrolls) [scrolls, mark.scroller] = [true, outer];
    const isAbridged = style.textOverflow === "ellipsis" && mark.around.some((each) => each.title);
    if (!(isAbridged || fitsAcross(box, room)) || !(isScroller || fitsDown(box, room))) faults.add(`${mark.name} is cut off`);
    box = common(box, room);
    if (!scrolls) mark.box = box;
    if (!overlap(box, box)) break;
  }
  return Object.assign(mark, { seen: box });
}

function checkPage() {
  const all = [...marks()].filter(({ box }) => overlap(box, box)).map(place);
  const bar = all.filter(({ element, around }) => element.matches("button") && around.some(hasClass("top-bar")));
  if (bar.some(({ box }) => box.top > bar[0].box.bottom)) faults.add("The top bar takes two lines");
  for (const [a, b] of pairs(all)) {
    const part = a.scroller === b.scroller ? "box" : "seen";
    if (!overlap(a[part], b[part]) || a.around.includes(b.element) || b.around.includes(a.element)) continue;
    if (a.layer === b.layer || [a, b].every(({ layer }) => layer?.matches(".popover"))) faults.add(`${a.name} overlaps ${b.name}`);
  }
}

// Paint a plot without its labels, and return where on the page they would be.
function paintWithoutLabels(view) {
  const { prototype } = CanvasRenderingContext2D, labels = [], clips = new Map(), plot = view.el.getBoundingClientRect();
  const roomsOf = (context) => clips.get(context) ?? clips.set(context, [plot]).get(context);
  function onPage(context, left, top, right, bottom) {
    const origin = context.canvas.getBoundingClientRect();
    const corners = [left, right].flatMap((x) => [top, bottom].map((y) => context.getTransform().transformPoint({ x, y })));
    const [xs, ys] = ["x", "y"].map((axis) => corners.map((corner) => origin[axis] + corner[axis]));
    return { left: Math.min(...xs), top: Math.min(...ys), right: Math.max(...xs), bottom: Math.max(...ys) };
  }
  let rectangle;
  const spies = {
    save: (context) => roomsOf(context).push(roomsOf(context).at(-1)),
    restore: (context) => roomsOf(context).length > 1 && roomsOf(context).pop(),
    rect: (context, x, y, width, height) => (rectangle = onPage(context, x, y, x + width, y + height)),
    clip: (context) => roomsOf(context).push(common(roomsOf(context).pop(), rectangle)),
    fillText(context, text, x, y) {
      const ink = context.measureText(text), room = common(roomsOf(context).at(-1), context.canvas.getBoundingClientRect());
      const box = onPage(context, x - ink.actualBoundingBoxLeft, y - ink.actualBoundingBoxAscent, x + ink.actualBoundingBoxRight, y + ink.actualBoundingBoxDescent);
      if (overlap(box, room)) labels.push({ text, box, room, font: context.font });
    },
  };
  const real = Object.fromEntries(Object.keys(spies).map((name) => [name, prototype[name]]));
  for (const [name, spy] of Object.entries(spies)) {
    prototype[name] = function (...values) {
      spy(this, ...values);
      if (name !== "fillText") real[name].apply(this, values);
    };
  }
  const paint = () => (view.request_repaint(), view.paint());
  paint();
  Object.assign(prototype, real);
  const picture = view.canvas_view.compose().ctx;
  paint();
  const contrastIn = ({ left, top, right, bottom }) => {
    const { data } = picture.getImageData(left - plot.left + 1, top - plot.top + 1, Math.max(right - left - 1, 1), Math.max(bottom - top - 1, 1));
    const greys = [];
    for (let at = 0; at < data.length; at += 4) if (data[at + 3]) greys.push(0.3 * data[at] + 0.59 * data[at + 1] + 0.11 * data[at + 2]);
    return Math.max(...greys) - Math.min(...greys);
  };
  return labels.map((label) => ({ ...label, contrast: contrastIn(label.box) }));
}

function checkPlot(view) {
  const labels = paintWithoutLabels(view), plot = `In ${quoted(view.el.ariaLabel)},`;
  if (view.frame.bbox.height < 20 || view.frame.bbox.width < view.bbox.width / 3) faults.add(`${plot} there is no room to draw`);
  for (const { text, box, room, font, contrast } of labels) {
    if (!font.endsWith("sans-serif")) faults.add(`${plot} the font has no fallback`);
    if (!fitsAcross(box, room) || !fitsDown(box, room)) faults.add(`${plot} ${quoted(text)} is cut off`);
    const isSign = !/[\p{L}\p{N}]/u.test(text); // such as a queen, which lines are meant to reach
    if (!isSign && contrast > CONTRAST) faults.add(`${plot} ${quoted(text)} is struck through`);
  }
  for (const [a, b] of pairs(labels)) {
    if (overlap(a.box, b.box)) faults.add(`${plot} ${quoted(a.text)} overlaps ${quoted(b.text)}`);
  }
}

checkPage();
for (const view of Bokeh.index.all_views()) if (view.model.toolbar && view.frame && isVisible(view.el)) checkPlot(view);
return [...faults];
