// A lesson's page. The address names the stop, whose text is in a template and whose views are in a script.

const element = (selector) => document.querySelector(selector);
const stops = [...document.querySelectorAll("body > template")];
const [words, views, back, again, next] = [".words", ".views", ".back", ".again", ".next"].map(element);
const NOT_LOADED = "The views could not be loaded. Reload the page, or see that the site's whole folder was copied.";

const load = (src) => new Promise((resolve, reject) => {
  const script = Object.assign(document.createElement("script"), { src, onerror: reject });
  script.onload = () => (script.remove(), resolve(script.item));
  document.head.append(script);
});
const bokeh = load(document.currentScript.dataset.bokeh);
load(document.currentScript.dataset.pictures).then(async ({ code, args }) => {
  const menu = await import(URL.createObjectURL(new Blob([code], { type: "text/javascript" })));
  menu.default(args);
});

class Stop {
  isAnswered = false;
  leaving = new AbortController();

  constructor(index) {
    Object.assign(this, { index, template: stops[index] });
    this.write();
    this.draw().catch(() => this.leaving.signal.aborted || (views.textContent = NOT_LOADED));
  }

  get step() { return Number(this.template.dataset.step) + this.isAnswered; }
  get isAsking() { return Boolean(element(".question")) && !this.isAnswered; }

  write() {
    this.isAnswered = false;
    words.replaceChildren(this.template.content.cloneNode(true));
    element(".top-bar .subject").replaceWith(words.querySelector(".subject"));
    for (const button of words.querySelectorAll(".answers button")) button.onclick = () => this.answer(button);
    back.disabled = this.index === 0;
    next.textContent = this.index + 1 === stops.length ? "Finish" : "Next";
    this.showStep();
  }

  async draw() {
    const [item] = await Promise.all([load(this.template.dataset.script), bokeh]), { signal } = this.leaving;
    if (signal.aborted) return;
    const place = document.createElement("div");
    const playable = new Promise((resolve) => place.addEventListener("playable", (event) => (event.preventDefault(), resolve(event.detail))));
    views.replaceChildren(place);
    const drawn = await Bokeh.embed.embed_item(item, place), { player, leaving } = await playable;
    const remove = () => {
      leaving.abort();
      drawn.clear();
      Bokeh.documents.splice(Bokeh.documents.indexOf(player.bokehDocument), 1);
    };
    if (signal.aborted) return remove();
    signal.addEventListener("abort", remove);
    this.player = player;
    player.control("step").properties.value.change.connect(() => (again.hidden = player.cursor === this.step));
    document.addEventListener("preferences", () => player.restyle(preferences), { signal });
    if (preferences.isDark || preferences.isProjected) player.restyle(preferences);
    this.showStep();
    place.className = "ready";
  }

  answer(given) {
    if (this.isAnswered) return;
    this.isAnswered = true;
    for (const button of words.querySelectorAll(".answers button")) {
      button.append("right" in button.dataset ? " ✓" : button === given ? " ✗" : "");
    }
    given.classList.add("primary");
    const sequel = element(".sequel"), outcome = document.createElement("p");
    outcome.className = `outcome ${"right" in given.dataset ? "right" : "wrong"}`;
    outcome.textContent = given.dataset.outcome;
    sequel.replaceChildren(outcome, sequel.firstElementChild.content);
    sequel.scrollIntoView({ block: "nearest" });
    this.showStep();
  }

  // Bring the views to the step that the text is about.
  showStep() {
    const { player } = this;
    next.classList.toggle("primary", !this.isAsking);
    again.hidden = true;
    if (!player) return;
    for (const card of player.tagged("while asking")) card.visible = !this.isAnswered;
    for (const card of player.tagged("once answered")) card.visible = this.isAnswered;
    player.zoom(this.isAnswered ? "answered" : "opening");
    player.moveTo(this.step);
  }
}

let current;

function show(index) {
  current?.leaving.abort();
  views.replaceChildren();
  current = new Stop(index);
  words.scrollTop = 0;
  scrollTo(0, 0);
}

function openFromAddress() {
  const [inHash, inQuery] = [location.hash, location.search].map((part) => new URLSearchParams(part.slice(1)).get("stop"));
  const index = Math.min(Math.max(parseInt(inHash ?? inQuery) || 1, 1), stops.length) - 1;
  if (inHash || inQuery) history.replaceState(null, "", `?stop=${index + 1}`);
  if (index !== current?.index) show(index);
}

function move(by) {
  if (current.index + by === stops.length) {
    remember({ finished: [...new Set([...preferences.finished, element(".lesson").dataset.lesson])] });
    return location.assign("index.html");
  }
  history.pushState(null, "", `?stop=${current.index + by + 1}`);
  openFromAddress();
  words.querySelector("h2").focus({ preventScroll: true }); // so that a screen reader reads on
}

back.onclick = () => move(-1);
next.onclick = () => move(1);
again.onclick = () => current.write();
addEventListener("popstate", openFromAddress);
openFromAddress();
