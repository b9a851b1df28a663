// The button's tag is the link's query. Over plain HTTP a page has only the old way to copy.
const button = cb_obj.origin, link = new URL(button.tags[0], location.href).href;

function copyBySelecting() {
  const field = document.body.appendChild(Object.assign(document.createElement("textarea"), { value: link }));
  field.select();
  const isCopied = document.execCommand("copy");
  field.remove();
  return isCopied;
}

function confirm(isCopied) {
  if (!isCopied) return prompt("Copy this link:", link);
  button.setv({ label: "Copied" }, { sync: false });
  setTimeout(() => button.setv({ label: "Copy the link" }, { sync: false }), 2000);
}

if (navigator.clipboard) navigator.clipboard.writeText(link).then(() => true, copyBySelecting).then(confirm);
else confirm(copyBySelecting());
