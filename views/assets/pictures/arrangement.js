// A box as its picture shows it: without what serves only the mouse, and with all of its text.

const LEFT_OUT = ".bk-btn:not(.bk-active), .popover, .picture-menu, .page.hidden, .screen-only";
const INSTRUCTION = /(^|\. +)(Click|Drag|Scroll) [^.]*\./g; // a sentence of a hint
const CHOICE = "flex: none; padding: 0; --fill: transparent; --border: transparent"; // of a switch: it names what is shown
const WRAPPED = "white-space: normal; overflow-wrap: anywhere";
const WHOLE_HEIGHT = "height: auto; min-height: 0; max-height: none; contain: none; -webkit-line-clamp: none";

const isControl = ({ shadowRoot }) => shadowRoot?.querySelector(".bk-btn, .bk-input-group") && !shadowRoot.querySelector(".bk-active");
const isLeftOut = (element) => element.matches(LEFT_OUT) || isControl(element);
const headingIn = (box) => [...everythingIn(box)].find(hasClass("heading"));

// Call `action` while the box is so arranged. All is undone before the browser or Bokeh notices.
// Unless it `keepsSize`, the box is as high as its content. A `stamp` ends its heading.
function whileArranged(box, plots, { stamp, keepsSize }, action) {
  const undo = [rememberScrolling()];
  try {
    const styles = [box, ...plots.keys()].map((element) => [element, presentSize(element)]);
    for (const [node, parent] of nodesToDraw(box, plots)) {
      if (node instanceof HTMLElement) styles.push([node, styleInPicture(node, parent, keepsSize)]);
      else if (hasClass("hint")(node.getRootNode().host)) undo.push(dropInstructions(node));
    }
    if (!keepsSize) styles.push([box, `${WHOLE_HEIGHT}; align-self: start; bottom: auto`]);
    for (const [element, css] of styles) if (css) undo.push(restyle(element, css));
    undo.push(addFootnote(box, plots));
    if (stamp) undo.push(addStamp(headingIn(box), stamp));
    return action();
  } finally {
    undo.reverse().forEach((step) => step());
  }
}

function* nodesToDraw(parent, plots) {
  for (const node of contentOf(parent)) {
    if (node instanceof Text) yield [node, parent];
    if (!(node instanceof HTMLElement) || node instanceof HTMLStyleElement || plots.has(node)) continue;
    yield [node, parent];
    if (!isLeftOut(node)) yield* nodesToDraw(node, plots);
  }
}

function presentSize(element) {
  const { width, height } = element.getBoundingClientRect();
  return `flex: none; width: ${width}px; height: ${height}px`;
}

function styleInPicture(element, parent, keepsSize) {
  if (isLeftOut(element)) return "display: none";
  if (hasClass("bk-active")(element)) return CHOICE;
  if (keepsSize || hasClass("heading")(element)) return "";
  const { overflowY, textOverflow } = getComputedStyle(element), { display, flexDirection } = getComputedStyle(parent);
  const isBox = element.shadowRoot || parent.shadowRoot || overflowY === "auto", isInRow = display === "flex" && flexDirection === "row";
  return [textOverflow === "ellipsis" && WRAPPED, isBox && WHOLE_HEIGHT, isBox && !isInRow && "flex: none"].filter(Boolean).join("; ");
}

// Each of the rest returns a function that undoes it.

function rememberScrolling() {
  const scrolled = [...everythingIn(document)].filter((each) => each.scrollTop || each.scrollLeft);
  const places = scrolled.map((element) => [element, element.scrollLeft, element.scrollTop]);
  return () => places.forEach(([element, left, top]) => element.scrollTo(left, top));
}

function restyle(element, css) {
  const before = element.getAttribute("style");
  element.setAttribute("style", `${before ?? ""}; ${css.replaceAll(";", " !important;")} !important`);
  return () => (before === null ? element.removeAttribute("style") : element.setAttribute("style", before));
}

function dropInstructions(text) {
  const before = text.data;
  text.data = before.replace(INSTRUCTION, "$1");
  return () => (text.data = before);
}

// The page explains some marks only in a tooltip or a menu. The box grows to say what they are.
function addFootnote(box, plots) {
  const notes = [...plots.keys()].flatMap((plot) => plot.dataset.footnote ?? []), { height } = box.getBoundingClientRect();
  if (!notes.length) return () => {};
  const note = Object.assign(document.createElement("div"), { textContent: notes.join(" ") });
  note.style.cssText = "flex: none; font-size: 0.786em; color: var(--soft)";
  box.shadowRoot.append(note);
  const shrink = restyle(box, `height: ${height + note.offsetHeight + parseFloat(getComputedStyle(box).rowGap)}px`);
  return () => (shrink(), note.remove());
}

function addStamp(heading, stamp) {
  const label = Object.assign(document.createElement("strong"), { textContent: stamp });
  label.style.cssText = "margin: 0 6px 0 auto; padding-left: 8px; white-space: nowrap";
  const isSaid = [...everythingIn(heading)].some((each) => each.textContent.startsWith(stamp));
  if (!isSaid) heading.shadowRoot.append(label);
  return () => label.remove();
}
