// An exported page. It holds each view's markup for every step at which that view changed.

const unpacked = new Blob([bytesOf(FRAMES)]).stream().pipeThrough(new DecompressionStream("gzip"));
const frames = await new Response(unpacked).json();
const painted = {};
const speed = document.getElementById("speed");
const playButton = document.querySelector("[data-local=play]");
let cursor = START;
let timer = null;

function seek(step) {
  cursor = Math.min(Math.max(step, FIRST), LAST);
  for (const [name, byStep] of Object.entries(frames)) {
    let since = cursor;
    while (since > FIRST && !(since in byStep)) since -= 1;
    if (painted[name] !== since && since in byStep) paint(name, byStep[since]);
    painted[name] = since;
  }
  document.getElementById("step").textContent = cursor.toLocaleString("en");
}

function setPlaying(playing) {
  clearInterval(timer);
  const tick = () => (cursor < LAST ? seek(cursor + 1) : setPlaying(false));
  timer = playing ? setInterval(tick, 1000 / SPEEDS[speed.value]) : null;
  playButton.textContent = playing ? "Pause" : "Play";
  document.getElementById("speed-text").textContent = `${SPEEDS[speed.value]} a second`;
}

function stopAt(step) {
  setPlaying(false);
  seek(step);
}

Object.assign(LOCAL, {
  first: () => stopAt(FIRST),
  back: () => stopAt(cursor - 1),
  forward: () => stopAt(cursor + 1),
  last: () => stopAt(LAST),
  play: () => (cursor === LAST && seek(FIRST), setPlaying(!timer)),
});
speed.addEventListener("input", () => setPlaying(timer !== null));
for (const type of ["pointerdown", "pointermove"]) {
  document.addEventListener(type, (event) => {
    const chart = event.target.closest("[data-axis]");
    if (chart && event.buttons === 1) stopAt(Math.round(stepAt(chart, event)));
  });
}
stopAt(START);
