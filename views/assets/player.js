// The player. A frame gives new values for the properties of Bokeh models, by id. The player
// steps and plays through frames by itself, and asks its `channel` for those that it lacks.

const MAX_FRAME_RATE = 25; // more would cost the server much, and show the eye no more
const AHEAD = 12, BEHIND = 4, MAX_KEPT = 400; // frames
const DEBOUNCE = 150, REPORT_INTERVAL = 1000, MAX_PAINT_INTERVAL = 250; // milliseconds

// Values that are set then are all drawn in the next paint, by the plots and the texts alike.
const afterPaint = (action) => requestAnimationFrame(() => setTimeout(action));

class Player {
  frames = new Map();
  first = 0; last = 0; grows = false;
  cursor = 0; playing = false; stepsDue = 0;
  #models = new Map(); #plots = new WeakSet();

  constructor(bokehDocument, key, channel) {
    Object.assign(this, { bokehDocument, key, channel });
    (bokehDocument.players ??= new Set()).add(this); // a card's picture looks for its player there
    for (const name of ["first", "back", "play", "forward", "end"]) {
      this.control(name)?.on_event("button_click", () => this.press(name));
    }
    this.control("step").properties.value.change.connect(() => this.isSetting || this.type());
  }

  // A model by its id or its tag. Panel makes models anew, so only a tag can name one of its own.
  find(name) {
    if (!this.#models.get(name)?.document) {
      const all = [...this.bokehDocument.all_models];
      this.#models = new Map(all.flatMap((model) => [model.id, ...model.tags].map((tag) => [tag, model])));
    }
    return this.#models.get(name);
  }
  control = (name) => this.find(`${this.key} ${name}`);
  tagged = (tag) => [...this.bokehDocument.all_models].filter((model) => model.tags.includes(tag));

  // The server is not told: it would only echo the change.
  set(model, values) {
    this.isSetting = true;
    model?.setv(values, { sync: false });
    this.isSetting = false;
  }

  get speed() { return Number(this.control("speed").value); }
  get stride() { return this.playing ? Math.ceil(this.speed / MAX_FRAME_RATE) : 1; }
  get isAtTheEnd() { return this.cursor >= this.last && !this.grows; }
  within = (step) => Math.max(this.first, this.grows ? step : Math.min(step, this.last));
  after = (step) => this.within((Math.floor(step / this.stride) + 1) * this.stride);

  press(name) {
    this.isStepping = true;
    if (name === "play") return this.play(!this.playing);
    if (name === "end") return this.play(false), this.channel.end(this);
    this.seek({ first: this.first, back: this.cursor - 1, forward: this.cursor + 1 }[name]);
  }

  type() {
    const text = this.control("step").value, step = Number(text.replaceAll(",", ""));
    if (/^[\d,]+$/.test(text) && step >= this.first && step <= this.last) return this.moveTo(step);
    this.play(false);
    this.channel.typed(this, text);
    this.showStep();
  }

  moveTo(step) {
    this.isStepping = false;
    this.seek(step);
  }

  seek(step) {
    this.jumped = Math.abs(step - this.cursor) > 1 ? performance.now() : 0;
    this.cursor = this.within(step);
    this.play(false);
  }

  // Resolves once the models hold the step's whole frame.
  async show(step, signal) {
    if (step !== this.cursor) (this.isStepping = true), this.seek(step);
    while (!this.shown || this.shown !== this.frames.get(step) || this.shown.isDraft) {
      await new Promise(requestAnimationFrame);
      signal.throwIfAborted();
      if (this.cursor !== step) throw new Error("The run changed meanwhile. Try again.");
    }
  }

  play(playing) {
    if (playing && this.isAtTheEnd) this.cursor = this.first;
    Object.assign(this, { playing, stepsDue: this.stride, clock: performance.now() });
    this.update(true);
    afterPaint(() => this.showPlaying()); // the picture goes first
  }

  showPlaying() {
    this.set(this.control("play"), {
      label: this.playing ? "Pause" : "Play",
      css_classes: ["primary", "play", ...(this.playing ? ["playing"] : [])],
    });
  }

  // Paint at the next chance, and ask for the frames that will be needed.
  update(mustReport = false) {
    if (this.playing) this.painting ??= afterPaint(() => ((this.painting = null), this.paint()));
    else queueMicrotask(() => this.paint()); // after the rest of the server's patch
    const wanted = this.wanted();
    if (wanted.length && !this.isWaiting) this.isWaiting = true;
    else if (mustReport || (this.playing && performance.now() - this.reported > REPORT_INTERVAL)) wanted.length = 0;
    else return;
    this.reported = performance.now();
    this.channel.report(this, wanted);
  }

  wanted() {
    const lacks = (step) => !this.frames.has(step) || (this.frames.get(step).isDraft && !this.playing);
    if (lacks(this.cursor)) return [this.cursor];
    clearTimeout(this.debouncing);
    if (performance.now() - this.jumped < DEBOUNCE) { // the next jump would only have to wait
      this.debouncing = setTimeout(() => this.update(), DEBOUNCE);
      return [];
    }
    // Many visitors only look, or jump again, and a jump would wait for frames that nobody needs.
    if (!this.isStepping && !this.playing) return (this.jumped ? [1, -1] : [1]).map((way) => this.within(this.cursor + way)).filter(lacks);
    const count = this.playing ? Math.max(AHEAD, this.speed / this.stride) : AHEAD, ahead = [];
    for (let step = this.cursor; ahead.length < count; ) ahead.push((step = this.after(step)));
    if (ahead.slice(0, count / 2).some(lacks)) return [...new Set(ahead)].filter(lacks);
    const behind = Array.from({ length: 2 * BEHIND }, (_, index) => this.within(this.cursor - 2 * BEHIND + index));
    return !this.playing && behind.slice(BEHIND).some(lacks) ? [...new Set(behind)].filter(lacks) : [];
  }

  paint() {
    if (this.playing) this.advance();
    const frame = this.frames.get(this.cursor);
    if (frame && frame !== this.shown) {
      this.shown = frame;
      for (const [id, values] of Object.entries(frame.values)) this.set(this.find(id), values);
      this.showStep();
    }
    if (this.playing) this.isAtTheEnd ? this.play(false) : this.update();
  }

  // Move as far as the clock says and the frames allow. A wait for frames is not made up for.
  advance() {
    const now = performance.now();
    this.stepsDue = Math.min(this.stepsDue, this.stride) + (this.speed * Math.min(now - this.clock, MAX_PAINT_INTERVAL)) / 1000;
    this.clock = now;
    for (let next; (next = this.after(this.cursor)) > this.cursor; this.cursor = next) {
      if (this.stepsDue < next - this.cursor || !this.frames.has(next)) break;
      this.stepsDue -= next - this.cursor;
    }
  }

  keep(frames, isDraft) {
    for (const [step, values] of Object.entries(frames)) this.frames.set(Number(step), { values, isDraft });
  }

  forgetFarFrames() {
    const byDistance = [...this.frames.keys()].sort((a, b) => Math.abs(a - this.cursor) - Math.abs(b - this.cursor));
    for (const step of byDistance.slice(MAX_KEPT)) this.frames.delete(step);
  }

  showStep() { this.set(this.control("step"), { value: this.cursor.toLocaleString("en") }); }

  // A click or a drag on a plot of steps moves the cursor. With Shift, a drag selects.
  listenToPlots(plots) {
    for (const plot of plots.filter((plot) => !this.#plots.has(plot))) {
      this.#plots.add(plot);
      const stepOf = (event) => Math.min(Math.max(Math.round(event.x), this.first), this.last);
      let from = null;
      plot.on_event("tap", (event) => this.moveTo(stepOf(event)));
      plot.on_event("panstart", (event) => (from = event.modifiers.shift || plot.tags.includes("selects") ? stepOf(event) : null));
      plot.on_event("pan", (event) => (from === null ? this.moveTo(stepOf(event)) : this.channel.select(this, from, stepOf(event))));
    }
  }
}
