// Plain SVG 1.1, which drawing programs and PowerPoint read as browsers do.

const SVG = "http://www.w3.org/2000/svg", XLINK = "http://www.w3.org/1999/xlink", XML = "http://www.w3.org/XML/1998/namespace";
const NOT_IN_XML = /[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/g;

const rounded = (number) => Math.round(number * 100) / 100;

function svgElement(name, attributes = {}, ...children) {
  const element = document.createElementNS(SVG, name);
  for (const [key, value] of Object.entries(attributes)) {
    if (value !== undefined) element.setAttribute(key, typeof value === "number" ? rounded(value) : value);
  }
  element.append(...children);
  return element;
}

const svgRect = ({ x, y, width, height }, attributes) => svgElement("rect", { x, y, width, height, ...attributes });
const svgText = (svg) => new XMLSerializer().serializeToString(svg).replace(NOT_IN_XML, "\ufffd");

function newCanvas(width, height) {
  return Object.assign(document.createElement("canvas"), { width, height }).getContext("2d", { willReadFrequently: true });
}

const scratch = newCanvas(1, 1);

// The attributes that give a fill or a stroke any CSS colour. Null if that is transparent.
function paintOf(kind, colour) {
  scratch.clearRect(0, 0, 1, 1);
  scratch.fillStyle = colour;
  scratch.fillRect(0, 0, 1, 1);
  const [red, green, blue, alpha] = scratch.getImageData(0, 0, 1, 1).data;
  return alpha ? { [kind]: `rgb(${red},${green},${blue})`, [`${kind}-opacity`]: alpha < 255 ? alpha / 255 : undefined } : null;
}

// A canvas with a drawing on it, at `scale` pixels to a pixel of the page.
async function rasterized({ text, width, height }, scale) {
  const canvas = newCanvas(Math.round(width * scale), Math.round(height * scale)), image = new Image();
  image.src = URL.createObjectURL(new Blob([text], { type: "image/svg+xml" }));
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  canvas.drawImage(image, 0, 0, canvas.canvas.width, canvas.canvas.height);
  return canvas;
}
