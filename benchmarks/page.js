// From an input event to the end of the frame that holds the change.
window.latency = async ([kind, share]) => {
  const chart = document.querySelector("[data-axis]"), box = chart.getBoundingClientRect();
  const at = { bubbles: true, clientX: box.left + 120 + share * (box.width - 140), clientY: box.top + 20 };
  const watched = document.querySelector(kind === "zoom" ? ".trajectory" : ".this-step");
  const changed = new Promise((resolve) =>
    new MutationObserver(resolve).observe(watched, { subtree: true, attributes: true, characterData: true }));
  const began = performance.now();
  if (kind === "step") document.querySelector("[aria-label=Step]").click();
  if (kind === "zoom") chart.dispatchEvent(new WheelEvent("wheel", { ...at, deltaY: share < 0.5 ? -40 : 30 }));
  if (kind === "scrub") for (const type of ["pointerdown", "pointerup"]) chart.dispatchEvent(new PointerEvent(type, at));
  await changed;
  await new Promise((resolve) => setTimeout(resolve)); // the page changes inside an animation frame
  return performance.now() - began;
};

// Frames a second while playing, and the milliseconds that Pause takes.
window.playing = async () => {
  const button = document.querySelector("[data-do=play]"), steps = new Set();
  const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
  const frame = () => new Promise(requestAnimationFrame);
  button.click();
  await sleep(300);
  for (const end = performance.now() + 4000; performance.now() < end; await frame())
    steps.add(document.querySelector(".this-step .hint").textContent);
  const began = performance.now();
  button.click();
  while (button.textContent.trim() !== "Play") await frame();
  return [steps.size / 4, performance.now() - began];
};
