// HTML elements as SVG: their backgrounds, their borders and all that is in them.

const BORDER_DASHES = { dashed: [3, 2], dotted: [1, 1], double: [4, 1, 1, 1] }; // in widths of the line

const isDrawn = (style) => style.display !== "none" && style.visibility === "visible" && style.contentVisibility !== "hidden";
const contentOf = (element) => (element.shadowRoot ?? element).childNodes;

function intersection(one, other) {
  const [left, top] = [Math.max(one.left, other.left), Math.max(one.top, other.top)];
  const [right, bottom] = [Math.min(one.right, other.right), Math.min(one.bottom, other.bottom)];
  return new DOMRect(left, top, Math.max(right - left, 0), Math.max(bottom - top, 0));
}

// `around` has the `plots` by element, the `clip` that the boxes outside leave, and any `underline`.
function* drawContent(element, style, around) {
  for (const child of contentOf(element)) {
    if (child instanceof Text && child.data.trim()) yield* drawText(child, style, around);
    if (child instanceof HTMLElement) yield* drawElement(child, around);
  }
}

function* drawElement(element, around) {
  const style = getComputedStyle(element), box = element.getBoundingClientRect();
  if (!isDrawn(style)) return;
  if (around.plots.has(element)) return yield drawPlot(around.plots.get(element));
  for (const piece of element.getClientRects()) {
    const shown = intersection(piece, around.clip);
    if (shown.width && shown.height > piece.height / 2) yield* drawBackground(shown, style), yield* drawBorders(shown, style);
  }
  if (element.matches("meter, progress")) return yield* drawMeter(element, intersection(box, around.clip), style);
  if (style.display === "list-item" && style.listStyleType !== "none") yield drawMarker(element, style);
  const clips = style.overflow !== "visible" && !["contents", "inline"].includes(style.display);
  yield* drawContent(element, style, {
    plots: around.plots,
    clip: clips ? intersection(box, around.clip) : around.clip,
    underline: style.textDecorationLine.includes("underline") ? style : around.underline,
  });
}

const cornerOf = (box, style) => Math.min(parseFloat(style.borderTopLeftRadius), box.height / 2) || undefined;

function* drawBackground(box, style) {
  const fill = paintOf("fill", style.backgroundColor);
  if (fill) yield svgRect(box, { rx: cornerOf(box, style), ...fill });
  if (style.backgroundImage.startsWith("repeating-linear-gradient")) { // the sample of a dashed line
    const stops = [...new Set([0, ...style.backgroundImage.match(/[\d.]+(?=px)/g).map(Number)])];
    const dashes = stops.slice(1).map((stop, index) => stop - stops[index]), y = box.top + box.height / 2;
    yield drawLine([box.left, y, box.right, y], style.color, box.height, dashes);
  }
}

function* drawBorders(box, style) {
  const { left, top, right, bottom } = box, width = (side) => parseFloat(style[`border${side}Width`]);
  const lines = {
    Top: (half) => [left, top + half, right, top + half],
    Right: (half) => [right - half, top, right - half, bottom],
    Bottom: (half) => [left, bottom - half, right, bottom - half],
    Left: (half) => [left + half, top, left + half, bottom],
  };
  const sides = Object.keys(lines).filter((side) => width(side) && paintOf("stroke", style[`border${side}Color`]));
  if (sides.length === 4 && cornerOf(box, style)) {
    const half = width("Top") / 2, middle = new DOMRect(left + half, top + half, box.width - 2 * half, box.height - 2 * half);
    return yield svgRect(middle, { rx: cornerOf(box, style), fill: "none", "stroke-width": 2 * half, ...paintOf("stroke", style.borderTopColor) });
  }
  for (const side of sides) {
    const dashes = BORDER_DASHES[style[`border${side}Style`]]?.map((dash) => dash * width(side));
    yield drawLine(lines[side](width(side) / 2), style[`border${side}Color`], width(side), dashes);
  }
}

function drawLine([x1, y1, x2, y2], colour, width, dashes) {
  return svgElement("line", { x1, y1, x2, y2, "stroke-width": width, "stroke-dasharray": dashes?.join(" "), ...paintOf("stroke", colour) });
}

function* drawMeter({ value, max }, { x, y, width, height }, style) {
  for (const [share, colour] of [[1, "--rule"], [value / max || 0, "--green"]]) {
    const bar = { x, y: y + height / 4, width: share * width, height: height / 2 };
    yield svgRect(bar, { rx: height / 4, ...paintOf("fill", style.getPropertyValue(colour)) });
  }
}
