// A picture of a box, as a file. The page, offline files and `flipscope export` all make theirs here.

const stampOf = (step) => (step === undefined ? "" : `Step ${step.toLocaleString("en")}`);

// A PNG or an SVG of the box as it is. `step` is the one on show, if the box has steps.
async function stillOf(box, { format, step, scale, keepsSize }) {
  await whenPainted(box);
  const drawing = drawingOf(box, { stamp: stampOf(step), keepsSize });
  if (format === "png") return pngOf(drawing, scale);
  return new Blob(['<?xml version="1.0" encoding="UTF-8"?>\n', drawing.text], { type: "image/svg+xml" });
}

// A GIF. `show` puts a step in the box. `onProgress` gets the share that is done, and may throw to stop.
async function animationOf(box, { first, last, speed, scale = 1, show, onProgress }) {
  const drawings = [], count = last - first + 1;
  for (let step = first; step <= last; step++) {
    await show(step);
    await whenPainted(box);
    drawings.push(drawingOf(box, { stamp: stampOf(step), keepsSize: true }));
    await onProgress(drawings.length / count / 2);
  }
  if (drawings.some(({ width, height }) => width !== drawings[0].width || height !== drawings[0].height)) {
    throw new Error("The view changed its size meanwhile. Try again.");
  }
  return gifOf(drawings, { scale, speed, onFrame: (done) => onProgress((count + done) / count / 2) });
}
