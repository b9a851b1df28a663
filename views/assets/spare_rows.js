// BokehJS throws if it paints styled text while its source is shrinking, so spare rows are blanked.
function withSpareRows(data, before) {
  const spare = (name) => Array.from(before[name].slice(data.x.length), (value) => (name === "x" ? NaN : name === "text" ? null : value));
  return Object.fromEntries(Object.entries(data).map(([name, column]) => [name, column.concat(spare(name))]));
}
