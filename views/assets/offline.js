// The player, with every frame in the file.

export default function ({ root, key, first, last, step, frames, appearances }, _event, _data, { index }) {
  const histories = JSON.parse(new TextDecoder().decode(frames));
  const player = new Player(root.document, key, {
    report: () => {},
    pan: () => {},
    select: () => {},
    end: (player) => player.seek(last),
    typed: (player, text) => /^[\d,]+$/.test(text) && player.seek(Number(text.replaceAll(",", ""))),
  });
  for (let each = first; each <= last; each++) {
    let values;
    const unpack = () => Object.entries(histories).map(([id, history]) => [id, JSON.parse(history[each - first])]);
    player.frames.set(each, { get values() { return (values ??= Object.fromEntries(unpack())); } });
  }
  Object.assign(player, { first, last });
  player.seek(step);
  player.listenToPlots(player.tagged("step axis"));
  listenForKeys(player, index.find_one(root).el, () => true);
  listenForPointing(player, index.find_one(root).el);

  let isDark = matchMedia("(prefers-color-scheme: dark)").matches, isProjected = false;
  const restyle = () => {
    const values = appearances[(isDark ? "dark" : "light") + (isProjected ? " projected" : "")];
    for (const [id, name, value] of values) player.find(id)[name] = value;
  };
  player.control("theme").on_event("button_click", () => restyle((isDark = !isDark)));
  player.control("projector").on_event("button_click", () => restyle((isProjected = !isProjected)));
  if (isDark) restyle();
}
