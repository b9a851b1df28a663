// The browser's end of an upload or a download. The server asks for each piece.

export function render({ model, el }) {
  let choice = 0, chosen = [], pieces = [];

  async function answer({ read, write, save }) {
    if (read) {
      const [wanted, index, start, end] = read;
      return wanted === choice ? base64Of(chosen[index].slice(start, end)) : "";
    }
    if (write?.[0] === 0) pieces = [];
    if (write) pieces.push(Uint8Array.from(atob(write[1]), (letter) => letter.charCodeAt(0)));
    if (save) saveAs(save, pieces.splice(0));
    return "";
  }

  model.on("request", () => {
    const { id, ...request } = model.request;
    answer(request).then(
      (content) => model.send_msg({ id, content }),
      (error) => model.send_msg({ id, failure: `The browser could not read the file. ${error.message}` }),
    );
  });

  if (!model.button) return;
  const input = Object.assign(document.createElement("input"), { type: "file", hidden: true, multiple: model.multiple, ariaLabel: model.title });
  input.onchange = () => {
    if (!input.files.length) return;
    chosen = [...input.files];
    input.value = ""; // so that the same file can be chosen again
    model.send_msg({ choice: ++choice, files: chosen.map(({ name, size }) => ({ name, size })) });
  };
  el.addEventListener("click", (event) => event.target === input || input.click());
  el.append(model.get_child("button"), input);
}
