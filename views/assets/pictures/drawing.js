// A card, or a box of cards, as one SVG drawing.

// Its titles and the choices of its switches, as in ["This step", "Pseudocode"].
function titlesOf(box) {
  const titles = [...everythingIn(box)].filter((each) => each.matches("h2, .bk-btn.bk-active") && isVisible(each));
  return titles.map((title) => title.textContent.trim());
}

// The drawing has its `text`, `width` and `height`. The options are those of `whileArranged`.
function drawingOf(box, options) {
  const plots = plotsIn(box);
  return whileArranged(box, plots, options, () => {
    const style = getComputedStyle(box), place = box.getBoundingClientRect();
    const [x, y, width, height] = [place.x, place.y, place.width, place.height].map(Math.round), area = new DOMRect(x, y, width, height);
    const content = svgElement("g", { transform: `translate(${-x} ${-y})` }, svgRect(area, paintOf("fill", style.backgroundColor)));
    for (const part of drawContent(box, style, { plots, clip: area })) content.append(part);
    const title = svgElement("title", {}, titlesOf(box).join(", "));
    const svg = svgElement("svg", { version: "1.1", width, height, viewBox: `0 0 ${width} ${height}` }, title, content);
    return { text: svgText(svg), width, height };
  });
}
