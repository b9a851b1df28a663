// The player, with a server at the other end of its line.

export function render({ model, el }) {
  let epoch, move;
  const send = (player, more) => model.send_msg({ move, cursor: player.cursor, playing: player.playing, ...more });
  const player = new Player(model.document, model.key, {
    report: (player, wanted) => send(player, { wanted }),
    typed: (player, typed) => send(player, { typed }),
    end: (player) => send(player, { end: true }),
    look: (player, ...viewed) => send(player, { viewed }),
    select: (player, ...ends) => send(player, { selected: ends.sort((a, b) => a - b) }),
  });

  function hear() {
    if (!model.message) return;
    const message = JSON.parse(model.message);
    if (message.epoch !== epoch) player.frames.clear();
    Object.assign(player, { last: message.last, grows: message.grows, isWaiting: false });
    player.keep(message.frames, message.hasty);
    player.forgetFarFrames();
    const isOverruled = message.move !== move, isNew = message.epoch !== epoch;
    ({ epoch, move } = message);
    if (isOverruled) {
      player.seek(message.cursor);
      if (message.playing) player.play(true);
    }
    player.cursor = player.within(player.cursor);
    player.update();
    if (isNew) requestAnimationFrame(steer);
  }

  // The plots of steps that this player draws a cursor on.
  function steer() {
    const [frame] = player.frames.values();
    const hasCursor = (plot) => plot.renderers.some((drawn) => frame && drawn.data_source?.id in frame.values);
    player.steerBy(player.tagged("steers").filter(hasCursor));
  }

  const leaving = new AbortController();
  model.on("remove", () => (leaving.abort(), (player.playing = false)));
  model.on("message", hear);
  hear();
  (function listenOnceInThePage() {
    let surface = el;
    while (surface && !hasClass("flipscope")(surface)) surface = surface.parentNode ?? surface.host;
    if (!surface) return leaving.signal.aborted || requestAnimationFrame(listenOnceInThePage);
    listenForKeys(player, surface, () => el.checkVisibility(), leaving.signal);
    listenForPointing(player, surface, leaving.signal);
  })();
}
