// The Karnaugh map of a whole space. `grid` has every cell's height, row by row.

const PIXELS_A_BLOCK = 1.5, NUMBERED = [24, 15], LABELLED = [8, 30], PIXELS_A_BIT = 6.5; // pixels across, and down

const sizeOf = (grid) => [...(grid.data.heights[0]?.shape ?? [1, 1])].reverse();
const shortened = (height) => String(Number(height.toFixed(height < 10 ? 2 : height < 100 ? 1 : 0)));
const multiples = (gap, from, to) => Array.from({ length: Math.ceil(to / gap) - Math.floor(from / gap) }, (_, n) => (Math.floor(from / gap) + n) * gap);
const powerOfTwo = (least) => 2 ** Math.max(Math.ceil(Math.log2(least)), 0);

// The bits that a group of rows or columns shares. Its middle tells how many it has.
function bitsAt(middle, size) {
  const group = (2 * middle) & -(2 * middle), place = Math.floor(middle / group);
  const bits = (size / group + (place ^ (place >> 1))).toString(2).slice(1);
  return group > 1 ? `${bits}…` : bits;
}

function describe(grid, { x, y }, measure) {
  const [columns, rows] = sizeOf(grid), [column, row] = [Math.floor(x), Math.floor(y)];
  const height = grid.data.heights[0][row * columns + column] ?? NaN;
  return `${bitsAt(row + 0.5, rows)} ${bitsAt(column + 0.5, columns)}\n${measure}: ${shortened(height)}`;
}

function redrawSoon(parts) {
  parts.grid.redrawing ??= requestAnimationFrame(() => ((parts.grid.redrawing = null), redraw(parts)));
}

// Each block of cells in view shows its lowest, so that no hole hides.
function redraw({ plot, grid, tile, numbers, stars, shades, tickers }) {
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
  const low = Math.min(...lows.map((row) => Math.min(...row))), high = Math.max(low + 1, ...lows.map((row) => Math.max(...row)));
  shades.setv({ low, high });
  const image = new heights.constructor(lows.flat(), [tops.length, lefts.length]);
  tile.data = { image: [image], x: [lefts[0]], y: [tops[0]], dw: [lefts.length * block], dh: [tops.length * block] };

  const hasRoom = pixels.every((room, side) => room >= NUMBERED[side]), shown = hasRoom ? lows.flat() : [];
  numbers.data = {
    x: shown.map((_, cell) => lefts[cell % lefts.length] + 0.5),
    y: shown.map((_, cell) => tops[Math.floor(cell / lefts.length)] + 0.5),
    text: shown.map((height) => (height || !stars.data.x.length ? shortened(height) : "")),
    height: shown,
    shade: shown.map((height) => (height - low > 0.55 * (high - low) ? "high" : "low")),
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
