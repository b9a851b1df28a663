// The size of each label, in pixels, from the room it has in the plot's own units.
if (plot.properties.inner_height.is_unset) return Array.from(xs, () => "0.01px"); // not laid out yet
const across = plot.inner_width / Math.abs(plot.x_range.end - plot.x_range.start);
const down = plot.inner_height / Math.abs(plot.y_range.end - plot.y_range.start);
const roomier = Math.max(1, plot.inner_height / 330);
return Array.from(xs, (width, row) => {
  const size = Math.min(width * across, source.data.room_y[row] * down, largest * roomier);
  return `${size >= smallest ? Math.round(size) : 0.01}px`; // smaller text is illegible
});
