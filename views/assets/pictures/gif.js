// Drawings as a GIF that loops. No browser encodes one, and an offline file has no server to ask.
// All frames share one palette, so nothing flickers, and each holds only the pixels that change.

const UNCHANGED = 255; // the palette's last entry, which is transparent
const SAMPLED_FRAMES = 12; // from which the palette is chosen
const LAST_FRAME_SECONDS = 1.5; // at least, so that the eye notices the loop

const ascii = (text) => [...text].map((letter) => letter.charCodeAt(0));
const twoBytes = (...numbers) => numbers.flatMap((number) => [number & 255, number >> 8]);
const channelsOf = (colour) => [colour & 255, (colour >> 8) & 255, (colour >> 16) & 255];
const distance = (one, other) => 2 * (one[0] - other[0]) ** 2 + 4 * (one[1] - other[1]) ** 2 + (one[2] - other[2]) ** 2;

// `onFrame` is awaited after each frame, with the number that are done.
async function gifOf(drawings, { scale, speed, onFrame }) {
  async function imageOf(drawing) {
    const context = await rasterized(drawing, scale), { width, height } = context.canvas;
    return { width, height, pixels: new Uint32Array(context.getImageData(0, 0, width, height).data.buffer) };
  }
  const counts = new Map(), stride = Math.ceil(drawings.length / SAMPLED_FRAMES);
  for (const drawing of drawings.filter((_, index) => index % stride === 0 || index === drawings.length - 1)) {
    countColours((await imageOf(drawing)).pixels, counts);
  }
  const palette = paletteFor(counts), indexed = indexer(palette), parts = [];
  let before = null;
  for (const [index, drawing] of drawings.entries()) {
    const { width, height, pixels } = await imageOf(drawing), now = indexed(pixels);
    if (!before) parts.push(gifHeader(width, height, palette));
    const seconds = Math.max(1 / speed, index === drawings.length - 1 ? LAST_FRAME_SECONDS : 0);
    parts.push(gifFrame(before ? now.map((entry, at) => (entry === before[at] ? UNCHANGED : entry)) : now, width, height, seconds));
    before = now;
    await onFrame(index + 1);
  }
  return new Blob([...parts, ";"], { type: "image/gif" });
}

function countColours(pixels, counts) {
  for (let start = 0, end = 0; start < pixels.length; start = end) {
    while (pixels[end] === pixels[start]) end++;
    counts.set(pixels[start], (counts.get(pixels[start]) ?? 0) + end - start);
  }
}

// Each entry is the colour that those before it serve worst. So large areas keep theirs exactly.
function paletteFor(counts) {
  const colours = [...counts].map(([colour, count]) => ({ channels: channelsOf(colour), count, error: 1e6 })), palette = [];
  while (palette.length < UNCHANGED) {
    const { channels } = colours.reduce((worst, each) => (each.count * each.error > worst.count * worst.error ? each : worst));
    palette.push(channels);
    for (const each of colours) each.error = Math.min(each.error, distance(each.channels, channels));
  }
  return palette;
}

// A function from pixels to their nearest entries.
function indexer(palette) {
  const known = new Uint8Array(2 ** 24).fill(UNCHANGED);
  const nearest = (colour) => {
    const channels = channelsOf(colour), distances = palette.map((entry) => distance(entry, channels));
    return (known[colour] = distances.indexOf(Math.min(...distances)));
  };
  return (pixels) => new Uint8Array(pixels.length).map((_, at) => {
    const colour = pixels[at] & 0xffffff;
    return known[colour] === UNCHANGED ? nearest(colour) : known[colour];
  });
}

function gifHeader(width, height, palette) {
  const screen = [...twoBytes(width, height), 0xf7, 0, 0]; // 0xf7: a palette of 256 entries follows
  const loopForever = [0x21, 0xff, 11, ...ascii("NETSCAPE2.0"), 3, 1, 0, 0, 0];
  return Uint8Array.from([...ascii("GIF89a"), ...screen, ...palette.flat(), 0, 0, 0, ...loopForever]);
}

function gifFrame(entries, width, height, seconds) {
  const control = [0x21, 0xf9, 4, 0b101, ...twoBytes(Math.round(100 * seconds)), UNCHANGED, 0]; // 0b101: over the frame before
  const bytes = [...control, 0x2c, ...twoBytes(0, 0, width, height), 0, 8], packed = lzw(entries);
  for (let start = 0; start < packed.length; start += 255) {
    const block = packed.slice(start, start + 255);
    bytes.push(block.length, ...block);
  }
  return Uint8Array.from([...bytes, 0]);
}

// GIF's variant of Lempel-Ziv-Welch compression, with codes of 9 to 12 bits.
function lzw(entries) {
  const CLEAR = 256, END = 257, MAX_CODES = 4096;
  const bytes = [], codes = new Uint16Array(MAX_CODES << 8); // by a string's code and the entry after it
  let lastCode = END, buffer = 0, bits = 0, string = entries[0];
  const write = (code) => {
    buffer |= code << bits;
    for (bits += 32 - Math.clz32(lastCode); bits >= 8; bits -= 8, buffer >>= 8) bytes.push(buffer & 255);
  };
  write(CLEAR);
  for (let at = 1; at < entries.length; at++) {
    const key = (string << 8) | entries[at];
    if (codes[key]) {
      string = codes[key];
      continue;
    }
    write(string);
    string = entries[at];
    codes[key] = ++lastCode;
    if (lastCode === MAX_CODES - 1) write(CLEAR), codes.fill(0), (lastCode = END);
  }
  write(string);
  lastCode++; // as the decoder counts
  write(END);
  return bits ? [...bytes, buffer] : bytes;
}
