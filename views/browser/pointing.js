// Pointing at a clause shades the cells it covers. Pointing at anything with data-tip explains it.

const tooltip = Object.assign(document.createElement("div"), { className: "tooltip", hidden: true });
tooltip.setAttribute("role", "tooltip");

function pointAt(element) {
  for (const marked of document.querySelectorAll(".pointed")) marked.classList.remove("pointed");
  const { clause } = element?.closest("[data-clause]")?.dataset ?? {};
  const { covers } = element?.closest("[data-covers]")?.dataset ?? {};
  const related = clause
    ? [`[data-covers~="${clause}"]`, `[data-covers-all~="${clause}"] [data-covers]`]
    : (covers?.split(" ") ?? []).map((number) => `[data-clause="${number}"]`);
  for (const selector of related) {
    for (const other of document.querySelectorAll(selector)) other.classList.add("pointed");
  }
  showTip(element?.closest("[data-tip]"));
}

function showTip(subject) {
  tooltip.hidden = !subject;
  if (!subject) return;
  if (!tooltip.isConnected) document.body.append(tooltip);
  tooltip.textContent = subject.dataset.tip;
  const box = subject.getBoundingClientRect();
  const left = Math.min(box.right + 6, innerWidth - tooltip.offsetWidth - 8);
  const fitsBelow = box.bottom + tooltip.offsetHeight + 12 < innerHeight;
  const top = fitsBelow ? box.bottom + 4 : box.top - tooltip.offsetHeight - 4;
  tooltip.style.translate = `${Math.max(left, 4)}px ${Math.max(top, 4)}px`;
}

for (const type of ["pointerover", "focusin"]) {
  document.addEventListener(type, (event) => pointAt(event.target));
}
document.addEventListener("keydown", () => pointAt(null));

// The step under the pointer, on a chart with data-axis="left right first last".
function stepAt(chart, event) {
  const [left, right, first, last] = chart.dataset.axis.split(" ").map(Number);
  const { x } = new DOMPoint(event.clientX, event.clientY).matrixTransform(chart.getScreenCTM().inverse());
  return first + ((last - first) * Math.min(Math.max(x - left, 0), right - left)) / (right - left);
}
