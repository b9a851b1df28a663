// Searching through shadow roots.

const hasClass = (name) => (node) => node.classList?.contains(name);
const isVisible = (element) => element.checkVisibility?.() ?? element.getClientRects().length > 0;

function* everythingIn(root) {
  for (const element of (root.shadowRoot ?? root).querySelectorAll("*")) {
    yield element;
    if (element.shadowRoot) yield* everythingIn(element);
  }
}
