// The Karnaugh map of a whole space. `grid` has every cell's height, row by row.
// If `scores` has rows, a height is the rank of a score there.

const PIXELS_A_BLOCK = 1.5, NUMBERED = [24, 15], LABELLED = [8, 30], PIXELS_A_BIT = 6.5; // pixels across, and down

const sizeOf = (grid) => [...(grid.data.heights[0]?.shape ?? [1, 1])].reverse();
const shortened = (height) => String(Number(height.toFixed(height < 10 ? 2 : height < 100 ? 1 : 0)));
const costAt = ({ data }, rank) => ((BigInt(data.high[rank]) << 32n) + BigInt(data.low[rank])).toLocaleString("en");
const inCell = (scores, height) => (!scores.get_length() ? shortened(height) : scores.data.hard[height] ? `✕${scores.data.hard[height]}` : costAt(scores, height));
const multiples = (gap, from, to) => Array.from({ length: Math.ceil(to / gap) - Math.floor(from / gap) }, (_, n) => (Math.floor(from / gap) + n) * gap);
const powerOfTwo = (least) => 2 ** Math.max(Math.ceil(Math.log2(least)), 0);

// The bits that a group of rows or columns shares. Its middle tells how many it has.
function bitsAt(middle, size) {
  const group = (2 * middle) & -(2 * middle), place = Math.floor(middle / group);
  const bits = (size / group + (place ^ (place >> 1))).toString(2).slice(1);
  return group > 1 ? `${bits}…` : bits;
}

// A long cost keeps its last digits, in which it differs from its neighbours.
const abridged = (text) => (text.length > 9 ? `…${text.slice(-7)}` : text);

function onBar(scores, tick) {
  if (!scores.get_length()) return Math.round(tick).toLocaleString("en");
  return scores.data.hard[tick] === 0 ? abridged(costAt(scores, tick)) : "";
}

function describe(grid, scores, { x, y }, measure) {
  const [columns, rows] = sizeOf(grid), [column, row] = [Math.floor(x), Math.floor(y)];
  const height = grid.data.heights[0][row * columns + column] ?? NaN;
  const hard = scores.data.hard[height];
  const facts = hard === undefined ? `${measure}: ${shortened(height)}` : `false hard clauses: ${hard}\ncost: ${costAt(scores, height)}`;
  return `${bitsAt(row + 0.5, rows)} ${bitsAt(column + 0.5, columns)}\n${facts}`;
}

function redrawSoon(parts) {
  parts.grid.redrawing ??= requestAnimationFrame(() => ((parts.grid.redrawing = null), redraw(parts)));
}

// Each block of cells in view shows its lowest, so that no hole hides.
function redraw({ plot, grid, scores, tile, numbers, stars, shades, greys, tickers }) {
  const [heights] = grid.data.heights, sizes = sizeOf(grid);
  if (!heights || plot.properties.inner_height.is_unset || !plot.inner_width) return;
  const views = [plot.x_range, plot.y_range].map((range, side) => [Math.max(range.min, 0), Math.min(range.max, sizes[side])]);
  const pixels = [plot.inner_width, plot.inner_height].map((room, side) => room / (views[side][1] - views[side][0]));
  const block = Math.min(powerOfTwo(PIXELS_A_BLOCK / Math.min(...pixels)), ...sizes);
  const [lefts, tops] = views.map((view) => multiples(block, ...view));
  const lows = tops.map((top) => lefts.map((left) => {
    let low = Infinity;
    for (let row = top; row < top + block; row++) {
      for (let column = left; column < left + block; column++) low = Math.min(low, heights[row * sizes[0] + column]);
    }
    return low;
  }));
  const lowest = Math.min(...lows.map((row) => Math.min(...row))), highest = Math.max(lowest + 1, ...lows.map((row) => Math.max(...row)));
  const infeasible = scores.data.hard.findIndex((hard) => hard > 0), border = infeasible < 0 ? Infinity : infeasible - 0.5;
  const low = Math.min(lowest, border - 0.5), high = Math.min(highest, border);
  shades.setv({ low, high });
  greys.setv({ low: Math.max(Math.min(border, highest + 1), lowest), high: highest + 2 });
  const image = new heights.constructor(lows.flat(), [tops.length, lefts.length]);
  tile.data = { image: [image], x: [lefts[0]], y: [tops[0]], dw: [lefts.length * block], dh: [tops.length * block] };

  const hasRoom = pixels.every((room, side) => room >= NUMBERED[side]), shown = hasRoom ? lows.flat() : [];
  const fitted = (text) => (!scores.get_length() || text.length * PIXELS_A_BIT <= pixels[0] ? text : "");
  numbers.data = {
    x: shown.map((_, cell) => lefts[cell % lefts.length] + 0.5),
    y: shown.map((_, cell) => tops[Math.floor(cell / lefts.length)] + 0.5),
    text: shown.map((height) => (height || !stars.data.x.length ? fitted(abridged(inCell(scores, height))) : "")),
    height: shown,
    shade: shown.map((height) => (height < border && height - low > 0.55 * (high - low) ? "high" : "low")),
  };
  tickers.forEach((ticker, side) => {
    const room = LABELLED[side] + (side ? 0 : PIXELS_A_BIT * Math.log2(sizes[0]));
    const group = Math.min(powerOfTwo(room / pixels[side]), sizes[side]);
    ticker.ticks = multiples(group, ...views[side]).map((first) => first + group / 2);
  });
}

function zoom(plot, grid, cursor, factor) {
  [plot.x_range, plot.y_range].forEach((range, side) => {
    const size = sizeOf(grid)[side], span = Math.min(Math.max((range.max - range.min) * factor, 8), size);
    const middle = cursor.data["xy"[side]][0] ?? size / 2, first = Math.min(Math.max(Math.round(middle - span / 2), 0), size - span);
    range.setv(side ? { start: first + span, end: first } : { start: first, end: first + span });
  });
}
