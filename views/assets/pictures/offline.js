// The menu in an offline file: one listener serves the save buttons of all its cards.

export default function ({ menu }) {
  document.addEventListener("click", (event) => {
    const button = event.composedPath().find(hasClass("saves-picture"));
    if (button) openMenu(cardAround(button), menu);
  });
}
