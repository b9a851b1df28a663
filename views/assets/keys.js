// Keys go to the player in use, unless a control needs them.

const KEYS = { " ": "play", ArrowRight: "forward", ArrowLeft: "back", Home: "first", End: "end" };

// `root` is the box around all that belongs with the player. `isShown` says if it is on show.
function listenForKeys(player, root, isShown, signal) {
  let isInUse = null; // until the visitor has touched something, the first player takes the keys
  let byPointer = false;
  for (const type of ["pointerdown", "focusin"]) {
    document.addEventListener(type, (event) => {
      isInUse = event.composedPath().includes(root);
      byPointer ||= type === "pointerdown";
    }, { signal, capture: true });
  }
  document.addEventListener("keydown", (event) => {
    if (event.key === "Tab") byPointer = false;
    const isMine = isInUse ?? event.target === document.body;
    if (!(isMine || hasClass("whole-page")(root)) || event.defaultPrevented) return;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key === "Escape") { // also where no player is on show
      const closer = [...everythingIn(root)].filter(hasClass("on-escape")).find(isVisible); // a popover before its card
      if (closer) event.preventDefault(), closer.shadowRoot.querySelector("button").click();
    }
    if (!isShown()) return;
    const [target, ...around] = event.composedPath();
    const isTyping = target.matches("textarea, input:not([type=checkbox])") || target.isContentEditable;
    const isOperating = target.matches(event.key === " " ? "button, input, select, a" : "select, [role=slider]");
    if (!(event.key in KEYS) || isTyping || (isOperating && !byPointer) || around.some(hasClass("dialog"))) return;
    if (isOperating) target.blur(); // the mouse has used it, so the keys move the cursor again
    event.preventDefault();
    player.press(KEYS[event.key]);
  }, { signal });
}
