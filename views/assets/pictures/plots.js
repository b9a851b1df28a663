// Bokeh's plots as SVG.

const isPlot = (view) => view.model.toolbar && view.canvas_view;
const nextFrame = () => new Promise(requestAnimationFrame);
const MAX_PAINTS = 30; // that a change may set off, as ranges and font sizes follow the data
const BITMAP_SCALE = 4, MAX_BITMAP_SIDE = 4096; // pixels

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

// Workaround (Bokeh 3.9): the SVG of a canvas plot has its hatches, its legend's glyphs and its
// images as bitmaps at the screen's resolution.
function exportedForPrint(plot) {
  const { canvas_view: canvas } = plot, context = Object.getPrototypeOf(canvas.create_layer_svg().ctx), { drawImage } = context;
  const redrawSmallLayers = () => {
    for (const view of plot.views.all_views()) {
      view.visuals?.hatch?.update();
      if (view.model.type === "Legend") view._render_items(), view._paint_glyphs();
    }
  };
  canvas.create_layer = canvas.create_layer_svg;
  context.drawImage = function (image, ...place) {
    const scale = place.length === 4 ? Math.min(BITMAP_SCALE, MAX_BITMAP_SIDE / Math.max(...place.slice(2))) : 1;
    this.save();
    this.scale(1 / scale, 1 / scale);
    drawImage.call(this, image, ...place.map((length) => length * scale));
    this.restore();
  };
  try {
    redrawSmallLayers();
    return plot.export("svg").canvas;
  } finally {
    context.drawImage = drawImage;
    delete canvas.create_layer;
    redrawSmallLayers();
  }
}

function drawPlot(plot) {
  const svg = exportedForPrint(plot), { x, y, width, height } = plot.el.getBoundingClientRect();
  for (const shape of svg.querySelectorAll(":not(clipPath) > path, text")) if (isBlank(shape)) shape.remove();
  for (const path of svg.querySelectorAll("path")) path.setAttribute("d", path.getAttribute("d").replace(/-?\d+\.\d{3,}(e-\d+)?/g, rounded));
  for (const image of svg.querySelectorAll("image")) keepCellsSharp(image);
  for (const text of svg.querySelectorAll("text")) if (/^ |  /.test(text.textContent)) text.setAttributeNS(XML, "xml:space", "preserve");
  const id = `plot-${plot.model.id}`, edge = svgElement("clipPath", { id }, svgRect({ width, height }));
  const place = { transform: `translate(${Math.round(x)} ${Math.round(y)})`, "clip-path": `url(#${id})` };
  const description = svgElement("desc", {}, plot.el.getAttribute("aria-label") ?? "");
  const group = svgElement("g", place, description, svgElement("defs", {}, edge));
  for (const shape of [...svg.children]) appendClipped(group, shape);
  return group;
}

// Bokeh leaves such paths, and a transparent outline of each text.
function isBlank(shape) {
  const lacks = (paint) => shape.getAttribute(paint) === "none" || shape.getAttribute(`${paint}-opacity`) === "0";
  return lacks("fill") && lacks("stroke");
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
