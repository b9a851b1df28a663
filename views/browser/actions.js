// Anything with data-do calls that action of the view it is in.

let send;

function act(element, action, extras) {
  send({ type: "action", view: element.closest("[data-view]").dataset.view, action, ...extras });
}

const valueOf = (control) => (control.type === "checkbox" ? String(control.checked) : control.value);

document.addEventListener("click", ({ target }) => {
  const element = target.closest("[data-do]");
  if (element && !element.matches("form, input, select")) {
    act(element, element.dataset.do, { value: element.dataset.value ?? "" });
  }
});

document.addEventListener("change", async ({ target }) => {
  if (!target.dataset.do) return;
  if (target.type !== "file") return act(target, target.dataset.do, { value: valueOf(target) });
  const [file] = target.files;
  if (!file) return;
  const message = { type: "action", view: target.closest("[data-view]").dataset.view };
  await sendFile(file, { ...message, action: target.dataset.do });
  target.value = ""; // so that the same file can be picked again
});

document.addEventListener("submit", (event) => {
  event.preventDefault();
  const form = event.target;
  const controls = [...form.elements].filter(
    (control) => control.name && (control.type === "submit" ? control === event.submitter : true),
  );
  const sent = controls.filter((control) => control.type !== "radio" || control.checked);
  const value = Object.fromEntries(sent.map((control) => [control.name, valueOf(control)]));
  if (JSON.stringify(value).length > MOST_FORM_CHARACTERS) {
    return warn("That is too much text for a form. Save it as a file and upload that.");
  }
  act(form, form.dataset.do, { value });
});

const MOST_FORM_CHARACTERS = 4_000_000; // the server drops a connection over one huge message

document.addEventListener(
  "cancel",
  ({ target }) => target.dataset.close && act(target, target.dataset.close, { value: "" }),
  true,
);

LOCAL.link = async (button) => {
  if (!navigator.clipboard) return prompt("Copy this link:", location.href);
  await navigator.clipboard.writeText(location.href);
  button.textContent = "Copied";
};
