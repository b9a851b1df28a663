// The player, with every frame in the file. `exports/playback.py` packs what it is given.

const NO_SERVER = {
  report: () => {},
  select: () => {},
  end: (player) => player.seek(player.last),
  typed: (player, text) => /^[\d,]+$/.test(text) && player.seek(Number(text.replaceAll(",", ""))),
};
const BEFORE = 0, AFTER = 1; // the buttons above the Karnaugh map

class OfflinePlayer extends Player {
  constructor({ root, key, step, steps, zooms, trajectories, packed }) {
    super(root.document, key, NO_SERVER);
    const { frames, before, appearances } = JSON.parse(new TextDecoder().decode(packed));
    Object.assign(this, { steps, trajectories, before, appearances, zooms: new Map(zooms) });
    [this.first, this.last] = this.zooms.get("near");
    for (let each = this.first; each <= this.last; each++) {
      let values;
      const unpack = () => Object.entries(frames).map(([id, [texts, places]]) => [id, JSON.parse(texts[places[each - this.first]])]);
      this.frames.set(each, { get values() { return (values ??= Object.fromEntries(unpack())); } });
    }
    this.listenToControls();
    this.listenToPlots(this.tagged("step axis"));
    this.zoom(zooms[0][0]);
    this.seek(step);
  }

  listenToControls() {
    const onClick = (name, action) => this.control(name)?.on_event("button_click", action);
    const onChoice = (name, action) => this.control(name)?.properties.active.change.connect(() => this.isSetting || action(this.control(name)));
    for (const name of ["near", "whole"]) onClick(name, () => this.zoom(name));
    onClick("previous", () => this.jump(-1));
    onClick("next", () => this.jump(1));
    onChoice("moment", ({ active }) => this.showMoment(active));
    onChoice("overlay", (boxes) => { // there is one axis for all of them
      const active = boxes.active.filter((index) => boxes.labels[index] !== this.overlay);
      this.set(boxes, { active });
      this.overlay = boxes.labels[active[0]];
      this.drawTrajectory();
    });
  }

  paint() {
    const { shown } = this;
    super.paint();
    if (this.shown === shown) return;
    this.keepCursorInView();
    this.moment ??= this.control("moment") ?? false;
    if (this.moment) this.set(this.moment, { active: AFTER, disabled: !(this.cursor in this.before) });
  }

  showMoment(moment) {
    const values = moment === BEFORE ? JSON.parse(this.before[this.cursor]) : this.frames.get(this.cursor).values;
    for (const [id, changed] of Object.entries(values)) this.set(this.find(id), changed);
  }

  jump(way) {
    const [_kind, ...steps] = this.control("event").value.split(" ").map(Number);
    const beyond = steps.filter((step) => (step - this.cursor) * way > 0);
    if (beyond.length) this.moveTo(beyond.at(way > 0 ? 0 : -1));
  }

  zoom(name) {
    const [first, last] = (this.drawn = this.zooms.get(name)), bounds = [first - 0.5, last + 0.5];
    this.drawTrajectory();
    this.set(this.steps, { bounds }); // first, or the earlier ones would limit the ends
    this.set(this.steps, { start: bounds[0], end: bounds[1] });
  }

  drawTrajectory() {
    const { names, properties } = this.trajectories, changes = new Map();
    const chosen = names.indexOf([...this.drawn, this.overlay].join(" "));
    for (const [model, name, values, places] of properties) changes.set(model, { ...changes.get(model), [name]: values[places[chosen]] });
    for (const [model, values] of changes) this.set(model, values);
  }

  keepCursorInView() {
    const { start, end, bounds: [lowest, highest] } = this.steps, length = end - start;
    if (this.cursor < lowest || this.cursor > highest) return this.zoom("near");
    if (this.cursor > start && this.cursor < end) return;
    const left = Math.max(Math.min(this.cursor - length / 2, highest - length), lowest);
    this.set(this.steps, { start: left, end: left + length });
  }

  restyle({ isDark, isProjected }) {
    const values = this.appearances[(isDark ? "dark" : "light") + (isProjected ? " projected" : "")];
    for (const [id, name, value] of values) this.find(id)[name] = value;
  }
}

export default function (given, _event, _data, { index }) {
  const player = new OfflinePlayer(given), { el } = index.find_one(given.root), leaving = new AbortController();
  listenForKeys(player, el, () => true, leaving.signal);
  listenForPointing(player, el, leaving.signal);
  leaving.signal.addEventListener("abort", () => player.play(false));

  // A page around the views, such as a lesson's, takes over by cancelling this event.
  const offer = new CustomEvent("playable", { detail: { player, leaving }, bubbles: true, cancelable: true });
  if (!el.dispatchEvent(offer)) return;
  const appearance = { isDark: matchMedia("(prefers-color-scheme: dark)").matches, isProjected: false };
  for (const [control, setting] of [["theme", "isDark"], ["projector", "isProjected"]]) {
    player.control(control)?.on_event("button_click", () => {
      appearance[setting] = !appearance[setting];
      player.restyle(appearance);
    });
  }
  if (appearance.isDark) player.restyle(appearance);
}
