// A drawing as a PNG for print.

const PRINT_SCALE = 300 / 96, PRINT_WIDTH = 2000, MAX_PIXELS = 4096 ** 2; // Safari makes no larger canvas
const HEADER_BYTES = 33; // the signature, and the chunk IHDR
// The chunk pHYs, with its length and checksum. It says 11,811 pixels a metre, which is 300 dpi.
const RESOLUTION = Uint8Array.of(0, 0, 0, 9, 112, 72, 89, 115, 0, 0, 46, 35, 0, 0, 46, 35, 1, 120, 165, 63, 118);

async function pngOf(drawing, scale = Math.max(PRINT_SCALE, PRINT_WIDTH / drawing.width)) {
  const { canvas } = await rasterized(drawing, Math.min(scale, Math.sqrt(MAX_PIXELS / (drawing.width * drawing.height))));
  const png = await new Promise((resolve) => canvas.toBlob(resolve));
  return new Blob([png.slice(0, HEADER_BYTES), RESOLUTION, png.slice(HEADER_BYTES)], { type: "image/png" });
}
