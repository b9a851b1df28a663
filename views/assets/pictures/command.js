// What `flipscope export` calls. `frames` has those of the steps from `first` on, as the player's.

async function pictureForCommand({ frames, ...options }) {
  const box = [...everythingIn(document)].find(hasClass("picture")), [page] = Bokeh.documents;
  const show = (step) => {
    for (const [id, values] of Object.entries(JSON.parse(frames[step - options.first]))) page.get_model_by_id(id)?.setv(values);
  };
  if (options.keepsSize) { // leave room for the footnote
    await whenPainted(box);
    box.style.marginBottom = `${drawingOf(box, options).height - innerHeight}px`;
  }
  const make = options.format === "gif" ? animationOf : stillOf;
  return base64Of(await make(box, { ...options, show, onProgress: reportProgress }));
}
