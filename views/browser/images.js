// Saving a card's chart as a PNG for slides.

const IMAGE_SCALE = 3;
const DRAWN_WITH = `fill fill-opacity stroke stroke-width stroke-opacity stroke-dasharray opacity
  stroke-linejoin stroke-linecap paint-order display visibility text-anchor dominant-baseline
  font-family font-size font-weight`.split(/\s+/);

LOCAL.image = async (button) => {
  const card = button.closest(".card");
  const charts = [...card.querySelectorAll("svg.chart")];
  if (!charts.length) return;
  const boxes = charts.map((chart) => chart.getBoundingClientRect());
  const [left, top] = ["left", "top"].map((side) => Math.min(...boxes.map((box) => box[side])));
  const [right, bottom] = ["right", "bottom"].map((side) => Math.max(...boxes.map((box) => box[side])));
  const canvas = document.createElement("canvas");
  Object.assign(canvas, { width: (right - left) * IMAGE_SCALE, height: (bottom - top) * IMAGE_SCALE });
  const pen = canvas.getContext("2d");
  pen.fillStyle = getComputedStyle(card).backgroundColor;
  pen.fillRect(0, 0, canvas.width, canvas.height);
  pen.scale(IMAGE_SCALE, IMAGE_SCALE);
  for (const [index, box] of boxes.entries()) {
    pen.drawImage(await imageOf(charts[index], box), box.left - left, box.top - top, box.width, box.height);
  }
  const name = card.querySelector("h2").textContent.trim().toLowerCase().replace(/\W+/g, "-");
  canvas.toBlob((blob) => download(`${name}.png`, blob));
};

// An image sees no stylesheet, so each element takes its computed style along.
async function imageOf(chart, { width, height }) {
  const copy = chart.cloneNode(true);
  const copies = copy.querySelectorAll("*");
  chart.querySelectorAll("*").forEach((element, index) => {
    const style = getComputedStyle(element);
    for (const name of DRAWN_WITH) copies[index].style.setProperty(name, style.getPropertyValue(name));
  });
  copy.setAttribute("width", width);
  copy.setAttribute("height", height);
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(copy))}`;
  await image.decode();
  return image;
}

function download(name, blob) {
  const link = Object.assign(document.createElement("a"), { download: name, href: URL.createObjectURL(blob) });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

const bytesOf = (base64) => Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
