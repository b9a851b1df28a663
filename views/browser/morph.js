// Brings the document in line with new markup, keeping focus, scrolling and half-typed text.

function paint(name, markup) {
  const target = document.querySelector(`[data-view="${name}"]`);
  if (!target) return;
  const template = document.createElement("template");
  template.innerHTML = markup;
  // Views within this one keep their elements, wherever the new markup puts them.
  const inner = new Map([...target.querySelectorAll("[data-view]")].map((el) => [el.dataset.view, el]));
  morphChildren(target, template.content, inner);
}

function morphChildren(old, fresh, inner) {
  let current = old.firstChild;
  for (const wanted of [...fresh.childNodes]) {
    if (current && isSame(current, wanted)) {
      morphNode(current, wanted, inner);
      current = current.nextSibling;
    } else {
      const replaced = current;
      current = current?.nextSibling ?? null;
      const marker = old.insertBefore(document.createComment(""), current);
      replaced?.remove();
      marker.replaceWith(wanted);
      if (inner.size && wanted.querySelectorAll) {
        for (const slot of [wanted, ...wanted.querySelectorAll("[data-view]")]) {
          const kept = inner.get(slot.dataset?.view);
          if (kept === current) current = current?.nextSibling ?? null;
          if (kept) slot.replaceWith(kept);
        }
      }
    }
  }
  while (current) {
    const next = current.nextSibling;
    current.remove();
    current = next;
  }
}

function isSame(old, fresh) {
  const key = (node) => node.dataset?.view ?? node.dataset?.key;
  return old.nodeName === fresh.nodeName && key(old) === key(fresh);
}

function morphNode(old, fresh, inner) {
  if (old.nodeType !== Node.ELEMENT_NODE) {
    if (old.nodeValue !== fresh.nodeValue) old.nodeValue = fresh.nodeValue;
    return;
  }
  if (old.dataset.view || (old instanceof SVGElement && old.isEqualNode(fresh))) return;
  const { value, checked } = fresh;
  for (const name of old.getAttributeNames()) {
    if (name !== "open" && !fresh.hasAttribute(name)) old.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  }
  // A drawing is quicker replaced than compared.
  if (old.nodeName === "svg" && !old.contains(document.activeElement)) return old.replaceChildren(...fresh.childNodes);
  morphChildren(old, fresh, inner);
  // A form's fields are the visitor's until submitted. Any other control shows the server's value.
  if (old.matches("input[data-do]:not([type=file]), select[data-do]") && !old.isBeingEdited) {
    if (old.value !== value || old.checked !== checked) Object.assign(old, { value, checked });
  }
}

document.addEventListener("input", (event) => (event.target.isBeingEdited = true));
for (const type of ["change", "focusout"]) {
  document.addEventListener(type, (event) => (event.target.isBeingEdited = false));
}
