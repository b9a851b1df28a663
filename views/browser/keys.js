// A key presses the button that names it in aria-keyshortcuts, unless a control needs that key.

let usedPointer = false;
document.addEventListener("pointerdown", () => (usedPointer = true));

document.addEventListener("keydown", (event) => {
  usedPointer = false;
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const key = event.key === " " ? "Space" : event.key;
  const activates = key === "Space" || key === "Enter";
  if (key === "Escape") closePopovers();
  if (activates && event.target.matches("[role=button]")) {
    event.preventDefault();
    event.target.dispatchEvent(new MouseEvent("click", { bubbles: true }));
  }
  const isTaken = event.target.closest("input, select, textarea, dialog");
  if (isTaken || (activates && event.target.closest("button, summary, a, [role=button]"))) return;
  const button = document.querySelector(`[aria-keyshortcuts="${CSS.escape(key)}"]`);
  if (button) {
    event.preventDefault();
    button.click();
  }
});

// After the mouse has used a control, the keys should steer the run again.
for (const [type, controls] of [
  ["click", "button, [role=button]"],
  ["change", "select, input:is([type=range], [type=file], [type=checkbox])"],
]) {
  document.addEventListener(type, (event) => {
    if (usedPointer && !event.target.closest("form")) event.target.closest(controls)?.blur();
  });
}

function closePopovers(except) {
  for (const details of document.querySelectorAll("details.options[open]")) {
    if (!details.contains(except ?? null)) details.open = false;
  }
}
document.addEventListener("pointerdown", (event) => closePopovers(event.target));
