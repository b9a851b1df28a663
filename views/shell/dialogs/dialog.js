// A dialog that is modal within its own workbench. The rest of the page stays usable.

function focused(root = document) {
  return root.activeElement?.shadowRoot ? focused(root.activeElement.shadowRoot) : root.activeElement;
}

export function render({ model, el }) {
  const dialog = Object.assign(document.createElement("dialog"), { tabIndex: -1, ariaModal: "true" });
  dialog.append(model.get_child("content"));
  el.append(dialog);
  let opener;

  model.on("title", () => {
    const isOpen = Boolean(model.title);
    if (isOpen && !dialog.open) opener = focused();
    Object.assign(dialog, { open: isOpen, ariaLabel: model.title });
    el.classList.toggle("backdrop", isOpen);
    if (!isOpen) return opener?.focus();
    dialog.focus();
    requestAnimationFrame(() => [...everythingIn(dialog)].find((each) => each.matches("textarea") && isVisible(each))?.focus());
  });

  const leaving = new AbortController();
  model.on("remove", () => leaving.abort());
  // To make the rest `inert` would have the browser restyle all of it, so the focus is led back.
  model.on("after_render", () => el.getRootNode().host.parentNode.addEventListener("focusin", (event) => {
    if (dialog.open && !event.composedPath().includes(dialog)) dialog.focus();
  }));
  document.addEventListener("keydown", (event) => {
    const isMine = event.target === document.body || event.composedPath().includes(dialog);
    if (event.key !== "Escape" || !dialog.open || !isMine) return;
    event.preventDefault(); // so that it puts nothing else back
    model.send_msg("close");
  }, { signal: leaving.signal, capture: true });
}
