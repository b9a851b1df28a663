// The menu of a card's save button. It is modal, so nothing moves the cursor while a GIF is made.

const GIF_WIDTH = 900; // a narrower card gets two pixels for each of its own

function cardAround(element) {
  while (!hasClass("card")(element)) element = element.parentNode ?? element.host;
  return element;
}

// The player whose frames fill the card, if one does.
function playerOf(card) {
  const { model } = [...Bokeh.index.all_views()].find((view) => view.el === card);
  const ids = [...model.references()].map(({ id }) => id);
  return [...(model.document.players ?? [])].find(({ shown }) => shown && ids.some((id) => id in shown.values));
}

function fileName(card, ...details) {
  return [...titlesOf(card), ...details].join(" ").toLowerCase().match(/[\p{L}\p{N}]+/gu).join("-").slice(-120);
}

// The selection if a GIF can hold it, or else some steps from the cursor.
function usualRange(player, selection, usualSteps, maxSteps) {
  if (selection && selection[1] - selection[0] < maxSteps) return selection;
  const last = Math.min(player.cursor + usualSteps, player.last);
  return [Math.max(last - usualSteps, player.first), last];
}

// `html` is menu.jinja, rendered. `selection` is a first and a last step.
function openMenu(card, html, selection) {
  const host = Object.assign(document.createElement("div"), { className: "picture-menu" });
  host.attachShadow({ mode: "open" }).innerHTML = html;
  const [dialog, form, progress, stop, failure] = ["dialog", "form", "progress", ".stop", ".failure"].map((css) => host.shadowRoot.querySelector(css));
  const player = playerOf(card), closing = new AbortController(), { first, last, speed } = form.elements;
  const usualSteps = Number(form.dataset.usualSteps), maxSteps = Number(form.dataset.maxSteps);
  player?.play(false);

  async function save(make) {
    const pressed = host.shadowRoot.activeElement;
    failure.textContent = "";
    dialog.classList.add("busy");
    stop.focus();
    try {
      const [name, file] = await make();
      closing.signal.throwIfAborted();
      saveAs(name, [file]);
      dialog.close();
    } catch (error) {
      failure.textContent = error.message;
      dialog.classList.remove("busy");
      pressed?.focus();
    }
  }

  async function still(format) {
    await player?.show(player.cursor, closing.signal);
    const step = player?.cursor, name = fileName(card, ...(player ? ["step", step] : []));
    return [`${name}.${format}`, await stillOf(card, { format, step })];
  }

  async function animation() {
    const range = { first: first.valueAsNumber, last: last.valueAsNumber }, { cursor } = player;
    if (range.last <= range.first) throw new Error("The last step must come after the first.");
    if (range.last - range.first >= maxSteps) throw new Error(`A GIF holds at most ${maxSteps} steps.`);
    const file = await animationOf(card, {
      ...range,
      speed: speed.valueAsNumber,
      scale: card.offsetWidth < GIF_WIDTH ? 2 : 1,
      show: (step) => player.show(step, closing.signal),
      onProgress: (share) => ((progress.value = share), closing.signal.throwIfAborted()),
    }).finally(() => (player.moveTo(cursor), progress.removeAttribute("value")));
    return [`${fileName(card, "steps", range.first, range.last)}.gif`, file];
  }

  form.hidden = !player || player.last === player.first;
  if (!form.hidden) {
    const range = usualRange(player, selection, usualSteps, maxSteps);
    [first, last].forEach((field, end) => Object.assign(field, { min: player.first, max: player.last, value: range[end] }));
  }
  form.onsubmit = (event) => (event.preventDefault(), save(animation));
  dialog.onclick = ({ target }) => {
    if (target.dataset.format) save(() => still(target.dataset.format));
    if (target === stop || (target === dialog && !hasClass("busy")(dialog))) dialog.close();
  };
  addEventListener("keydown", (event) => event.stopPropagation(), { capture: true, signal: closing.signal }); // from the player
  dialog.onclose = () => (closing.abort(), host.remove());

  const { right, bottom } = headingIn(card).getBoundingClientRect();
  card.shadowRoot.append(host);
  dialog.showModal();
  dialog.style.left = `${Math.max(right - dialog.offsetWidth, 0)}px`;
  dialog.style.top = `${Math.max(Math.min(bottom + 2, innerHeight - dialog.offsetHeight - 8), 0)}px`;
}
