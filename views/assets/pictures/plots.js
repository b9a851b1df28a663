// Bokeh's plots as SVG.

const isPlot = (view) => view.model.toolbar && view.canvas_view;
const nextFrame = () => new Promise(requestAnimationFrame);
const MAX_PAINTS = 30; // that a change may set off, as ranges and font sizes follow the data

// The views of the plots on show in a box, by their elements.
function plotsIn(box) {
  const inside = new Set(everythingIn(box));
  const views = [...Bokeh.index.all_views()].filter((view) => isPlot(view) && inside.has(view.el) && isVisible(view.el));
  return new Map(views.map((view) => [view.el, view]));
}

async function whenPainted(box) {
  const plots = [...plotsIn(box).values()];
  for (let paints = 0, calm = 0; calm < 2 && paints < MAX_PAINTS; paints++) {
    await nextFrame();
    calm = plots.some((plot) => plot._needs_paint) ? 0 : calm + 1;
  }
}

// Workaround (Bokeh 3.9): a canvas plot's SVG has hatches and a legend's glyphs as coarse bitmaps.
function exportedAsVectors(plot) {
  const redrawSmallLayers = () => {
    for (const view of plot.views.all_views()) {
      view.visuals?.hatch?.update();
      if (view.model.type === "Legend") view._render_items(), view._paint_glyphs();
    }
  };
  plot.canvas_view.create_layer = plot.canvas_view.create_layer_svg;
  try {
    redrawSmallLayers();
    return plot.export("svg").canvas;
  } finally {
    delete plot.canvas_view.create_layer;
    redrawSmallLayers();
  }
}

function drawPlot(plot) {
  const svg = exportedAsVectors(plot), { x, y, width, height } = plot.el.getBoundingClientRect();
  for (const path of svg.querySelectorAll("path")) {
    const outline = path.getAttribute("d");
    if (outline) path.setAttribute("d", outline.replace(/-?\d+\.\d{3,}(e-\d+)?/g, rounded));
    else path.remove();
  }
  for (const image of svg.querySelectorAll("image")) keepCellsSharp(image);
  for (const text of svg.querySelectorAll("text")) if (/^ |  /.test(text.textContent)) text.setAttributeNS(XML, "xml:space", "preserve");
  const id = `plot-${plot.model.id}`, edge = svgElement("clipPath", { id }, svgRect({ width, height }));
  const place = { transform: `translate(${Math.round(x)} ${Math.round(y)})`, "clip-path": `url(#${id})` };
  const description = svgElement("desc", {}, plot.el.getAttribute("aria-label") ?? "");
  const group = svgElement("g", place, description, svgElement("defs", {}, edge));
  for (const shape of [...svg.children]) appendClipped(group, shape);
  return group;
}

// A heat map is a bitmap. The older attributes are those that every program knows.
function keepCellsSharp(image) {
  const content = image.getAttribute("href");
  image.removeAttribute("href");
  image.setAttributeNS(XLINK, "xlink:href", content);
  image.setAttribute("image-rendering", "optimizeSpeed");
  image.setAttribute("style", "image-rendering: pixelated");
}

// Shapes with the same clip share a group, which is smaller, and quicker to draw.
function appendClipped(parent, shape) {
  const clip = shape.getAttribute("clip-path");
  if (!clip) return parent.append(shape);
  if (parent.lastChild.getAttribute("clip-path") !== clip) parent.append(svgElement("g", { "clip-path": clip }));
  shape.removeAttribute("clip-path");
  parent.lastChild.append(shape);
}
