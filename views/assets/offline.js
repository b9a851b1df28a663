// The player, with every frame in the file.

export default async function ({ root, key, first, last, step, frames, looks }, _event, _data, { index }) {
  const packed = new Blob([Uint8Array.from(atob(frames), (letter) => letter.charCodeAt(0))]);
  const histories = await new Response(packed.stream().pipeThrough(new DecompressionStream("gzip"))).json();
  const player = new Player(root.document, key, {
    report: () => {},
    look: () => {},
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
  player.steerBy(player.tagged("steers"));
  listenForKeys(player, index.find_one(root).el, () => true);
  listenForPointing(player, index.find_one(root).el);

  let isDark = matchMedia("(prefers-color-scheme: dark)").matches, isProjected = false;
  const dress = () => {
    const look = looks[(isDark ? "dark" : "light") + (isProjected ? " projected" : "")];
    for (const [id, name, value] of look) player.find(id)[name] = value;
  };
  player.control("theme").on_event("button_click", () => dress((isDark = !isDark)));
  player.control("projector").on_event("button_click", () => dress((isProjected = !isProjected)));
  if (isDark) dress();
}
