// HTML text as SVG text, each line where the browser has put it.

const SLACK = 1.5; // pixels by which a letter may pass its box

// The lines of a text node that lie within `clip`, each with its text and its box.
function linesOf(node, clip, isUpright) {
  const range = new Range(), lines = [];
  for (const { 0: letter, index } of node.data.matchAll(/\S\p{M}*/gu)) {
    range.setStart(node, index);
    range.setEnd(node, index + letter.length);
    const box = [...range.getClientRects()].at(-1), last = lines.at(-1);
    if (!box || box.top < clip.top - box.height / 4 || box.bottom > clip.bottom + box.height / 4) continue;
    const isSameLine = last && (isUpright ? Math.abs(box.top - last.box.top) < box.height / 2 : Math.abs(box.left - last.box.left) < box.width / 2);
    if (!isSameLine) lines.push({ box, letters: [] });
    lines.at(-1).letters.push({ box, text: (/\s/.test(node.data[index - 1] ?? "") ? " " : "") + letter });
  }
  return lines.map(({ letters }) => cutToFit(letters, clip)).filter(Boolean);
}

// An ellipsis stands for the letters that the box hides.
function cutToFit(letters, clip) {
  const fits = (margin) => ({ box }) => box.left >= clip.left + margin - SLACK && box.right <= clip.right + SLACK;
  const ellipsis = 0.8 * letters[0].box.height, isCutLeft = !letters.every(({ box }) => box.left >= clip.left - SLACK);
  const isCutRight = !letters.every(({ box }) => box.right <= clip.right + SLACK);
  const kept = letters.filter(fits(isCutLeft * ellipsis)).filter(({ box }) => !isCutRight || box.right <= clip.right - ellipsis);
  if (!kept.length) return null;
  const box = kept.map((letter) => letter.box).reduce(union), text = kept.map((letter) => letter.text).join("").trimStart();
  if (isCutLeft) box.x -= ellipsis;
  return { box, text: (isCutLeft ? "…" : "") + text + (isCutRight ? "…" : "") };
}

function union(one, other) {
  const [left, top] = [Math.min(one.left, other.left), Math.min(one.top, other.top)];
  return new DOMRect(left, top, Math.max(one.right, other.right) - left, Math.max(one.bottom, other.bottom) - top);
}

// The share of a line's height that lies above its baseline.
function ascentOf(style) {
  scratch.font = `${style.fontStyle} ${style.fontWeight} ${style.fontSize} ${style.fontFamily}`;
  const { fontBoundingBoxAscent: above = 4, fontBoundingBoxDescent: below = 1 } = scratch.measureText("x");
  return above / (above + below);
}

function lettering(text, style, place) {
  return svgElement("text", {
    ...place,
    "font-family": style.fontFamily,
    "font-size": parseFloat(style.fontSize),
    "font-weight": style.fontWeight >= 600 ? "bold" : undefined,
    "font-style": style.fontStyle === "normal" ? undefined : "italic",
    ...paintOf("fill", style.color),
  }, text);
}

// `underline` is the style of the element that underlines the text, if one does.
function* drawText(node, style, { clip, underline }) {
  const isUpright = style.writingMode === "horizontal-tb", ascent = ascentOf(style);
  for (const { text, box } of linesOf(node, clip, isUpright)) {
    if (!isUpright) { // it reads upwards
      yield lettering(text, style, { transform: `translate(${rounded(box.left + ascent * box.width)} ${rounded(box.bottom)}) rotate(-90)` });
      continue;
    }
    const baseline = box.top + ascent * box.height;
    if (underline) {
      const stroke = { x: box.left, y: baseline + 1, width: box.width, height: parseFloat(underline.textDecorationThickness) || 1 };
      yield svgRect(stroke, paintOf("fill", underline.textDecorationColor));
    }
    yield lettering(text, style, { x: box.left, y: baseline });
  }
}

// The bullet or the number of an item in a list.
function drawMarker(item, style) {
  const { left, top } = item.getBoundingClientRect(), size = parseFloat(style.fontSize), list = item.parentNode;
  const text = style.listStyleType === "decimal" ? `${list.start + [...list.children].indexOf(item)}.` : "•";
  return lettering(text, style, { x: left - size / 3, y: top + size, "text-anchor": "end" });
}
