// What needs no server: the theme, projector mode, and enlarging a card.

const LOCAL = {
  theme: () => prefer("theme", preferred("theme") === "dark" ? "light" : "dark"),
  projector: () => prefer("projector", preferred("projector") === "on" ? "off" : "on"),
  enlarge: (button) => button.closest("[data-view]").toggleAttribute("data-enlarged"),
};

const preferred = (name) => document.documentElement.dataset[name];

function prefer(name, value) {
  document.documentElement.dataset[name] = value;
  stored("localStorage", (storage) => storage.setItem(`flipscope-${name}`, value));
}

// Storage may be forbidden or full, and the page works without it.
function stored(kind, use) {
  try {
    return use(window[kind]);
  } catch {
    return null;
  }
}

const systemTheme = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
for (const [name, usual] of [["theme", systemTheme], ["projector", "off"]]) {
  const saved = stored("localStorage", (storage) => storage.getItem(`flipscope-${name}`));
  document.documentElement.dataset[name] = saved ?? usual;
}

document.addEventListener("click", (event) => {
  const button = event.target.closest("[data-local]");
  if (button) LOCAL[button.dataset.local](button);
});
document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") document.querySelector("[data-enlarged]")?.removeAttribute("data-enlarged");
});
