// The theme, projector mode and the finished lessons, which the browser keeps if it may.

const STORAGE_KEY = `flipscope ${new URL(".", location).pathname}`;
const preferences = { finished: [], isProjected: false, isDark: matchMedia("(prefers-color-scheme: dark)").matches };

function remembered() {
  try {
    return JSON.parse(localStorage.getItem(STORAGE_KEY));
  } catch {
    return null;
  }
}

function prefer(changes) {
  Object.assign(preferences, changes);
  document.documentElement.classList.toggle("dark", preferences.isDark);
  document.documentElement.classList.toggle("projected", preferences.isProjected);
  document.dispatchEvent(new Event("preferences"));
}

function remember(changes) {
  prefer(changes);
  try {
    localStorage.setItem(STORAGE_KEY, JSON.stringify({ ...remembered(), ...changes }));
  } catch {} // then it lasts as long as this page
}

prefer(remembered());
addEventListener("pageshow", (event) => event.persisted && prefer(remembered()));
document.addEventListener("click", ({ target }) => {
  const setting = target.dataset?.toggles;
  if (setting) remember({ [setting]: !preferences[setting] });
});
