// The list of lessons. It forwards the served page's links, and ticks the finished lessons.

const asked = new URLSearchParams(location.search || location.hash.slice(1));
const tiles = [...document.querySelectorAll(".tile")];
const wanted = tiles.find((tile) => tile.dataset.lesson.normalize() === asked.get("lesson")?.toLowerCase().normalize());
if (wanted) location.replace(`${wanted.querySelector("a").href}?${new URLSearchParams({ stop: asked.get("stop") ?? 1 })}`);

function tick() {
  for (const tile of tiles.filter((tile) => preferences.finished.includes(tile.dataset.lesson) && !tile.querySelector("em"))) {
    tile.querySelector(".numeral").textContent = "✓";
    tile.querySelector(".hint").insertAdjacentHTML("beforeend", " · <em>Finished.</em>");
  }
}

tick();
document.addEventListener("preferences", tick);
