// Tells the server which steps are in view, and which of its moves the browser had seen by then.

const INTERVAL = 150; // milliseconds
let timer;

export default function ({ report }, steps) {
  timer ??= setTimeout(() => {
    timer = null;
    report.data = { move: steps.tags, ends: [[steps.start, steps.end]] };
  }, INTERVAL);
}
