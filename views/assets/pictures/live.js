// The menu in the live page. The server sends it when a card's save button is first pressed.

export function render({ model, el }) {
  function answer() {
    if (!model.request) return;
    if (!el.isConnected) return requestAnimationFrame(answer);
    const card = cardAround(el);
    if (!card.shadowRoot.querySelector(".picture-menu")) openMenu(card, model.menu, model.request.selection);
    model.request = null; // or it would open whenever this is rendered again
  }
  model.on("request", answer);
  answer();
}
