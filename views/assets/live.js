// The player, with a server at the other end of its channel.

export function render({ model, el }) {
  let epoch, move;
  const send = (player, more) => model.send_msg({ move, cursor: player.cursor, playing: player.playing, ...more });
  const player = new Player(model.document, model.key, {
    report: (player, wanted) => send(player, { wanted }),
    typed: (player, typed) => send(player, { typed }),
    end: (player) => send(player, { end: true }),
    select: (player, ...ends) => send(player, { selected: ends.sort((a, b) => a - b) }),
  });

  function onMessage() {
    const { message } = model;
    if (!message?.frames) return;
    if (message.epoch !== epoch) player.frames.clear();
    Object.assign(player, { last: message.last, grows: message.grows, isWaiting: false });
    player.keep(JSON.parse(message.frames), message.is_draft);
    player.forgetFarFrames();
    const isOverruled = message.move !== move, isNew = message.epoch !== epoch;
    ({ epoch, move } = message);
    if (isOverruled) {
      player.seek(message.cursor);
      if (message.playing) player.play(true);
    }
    player.cursor = player.within(player.cursor);
    player.update();
    if (isNew) requestAnimationFrame(listenToPlots);
  }

  // The plots of steps that this player draws a cursor on.
  function listenToPlots() {
    const [frame] = player.frames.values();
    const hasCursor = (plot) => plot.renderers.some((drawn) => frame && drawn.data_source?.id in frame.values);
    player.listenToPlots(player.tagged("step axis").filter(hasCursor));
  }

  const leaving = new AbortController();
  model.on("remove", () => (leaving.abort(), (player.playing = false), player.bokehDocument.players.delete(player)));
  model.on("message", onMessage);
  onMessage();
  (function listenOnceInThePage() {
    let root = el;
    while (root && !hasClass("flipscope")(root)) root = root.parentNode ?? root.host;
    if (!root) return leaving.signal.aborted || requestAnimationFrame(listenOnceInThePage);
    listenForKeys(player, root, () => isVisible(el), leaving.signal);
    listenForPointing(player, root, leaving.signal);
  })();
}
