// Stopwatches for benchmarks/page.py. They read only what a visitor sees, so they suit any release.

let drawn = 0, pressed = 0;
const fillText = CanvasRenderingContext2D.prototype.fillText;
CanvasRenderingContext2D.prototype.fillText = function (...given) {
  drawn = performance.now();
  return fillText.apply(this, given);
};
for (const type of ["pointerdown", "keydown"]) addEventListener(type, (event) => (pressed = event.timeStamp), true);

const afterPaint = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
const rest = (milliseconds) => new Promise((done) => setTimeout(done, milliseconds));

// Note each time at which a new step has been painted. `root` holds the words "Step 12, by".
window.watchSteps = (root) => {
  window.paints = [];
  let shown;
  new MutationObserver(async () => {
    const step = root.textContent.match(/Step ([\d,]+), by/)?.[1];
    if (step === shown) return;
    shown = step;
    await afterPaint();
    paints.push(performance.now());
  }).observe(root, { subtree: true, childList: true, characterData: true });
};

// From the last press to the last paint that it caused, of text or of a canvas.
window.latency = async () => {
  while (!(paints.at(-1) > pressed)) await rest(5);
  await rest(200);
  return Math.max(paints.at(-1), drawn) - pressed;
};

window.framesASecond = async (seconds) => {
  const before = paints.length;
  await rest(1000 * seconds);
  return (paints.length - before) / seconds;
};

window.timeToHold = async () => {
  await rest(1000);
  return Math.max(paints.at(-1) - pressed, 0);
};
