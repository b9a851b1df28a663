// How far to turn a triangle that points up, so that it points along its segment on the screen.
if (plot.properties.inner_height.is_unset) return Array.from(xs, () => 0); // not laid out yet
const across = plot.inner_width / (plot.x_range.end - plot.x_range.start);
const up = plot.inner_height / (plot.y_range.end - plot.y_range.start);
const { x0, y0, x1, y1 } = source.data;
return Array.from(xs, (_, row) => Math.atan2((y1[row] - y0[row]) * up, (x1[row] - x0[row]) * across) - Math.PI / 2);
