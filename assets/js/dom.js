// Building the page. Strings always become text, so a user's words are never read as markup.

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes ?? {})) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) node.setAttribute(name, value === true ? "" : value);
  }
  node.append(...children.flat().filter((child) => child != null && child !== false));
  return node;
}

export const el = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);

export const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

let lastId = 0;
export const newId = () => `part-${++lastId}`;

/** Leaves equal text alone, which spares a layout and a screen reader's repetition. */
export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

const ICONS = {
  play: "M7 4v16l13-8z",
  pause: "M6 4h4v16H6zm8 0h4v16h-4z",
  start: "M5 5h2.5v14H5zm14 0v14L8.5 12z",
  back: "M15 5l1.7 1.7L11.4 12l5.3 5.3L15 19l-7-7z",
  forward: "M9 5L7.3 6.7 12.6 12l-5.3 5.3L9 19l7-7z",
  close: "M6.4 5L5 6.4l5.6 5.6L5 17.6 6.4 19l5.6-5.6 5.6 5.6 1.4-1.4-5.6-5.6L19 6.4 17.6 5 12 10.6z",
  theme: "M12 3a9 9 0 100 18 9 9 0 000-18zm0 2v14a7 7 0 010-14z",
};

export const icon = (name) =>
  svg("svg", { viewBox: "0 0 24 24", class: "icon", "aria-hidden": "true" }, svg("path", { d: ICONS[name] }));

export const button = (label, onclick, attributes) => el("button", { type: "button", onclick, ...attributes }, label);

export const iconButton = (name, label, onclick) =>
  button(icon(name), onclick, { class: "quiet square", "aria-label": label, title: label });

/** A modal dialog that is gone once it closes. */
export function dialog(title, ...content) {
  const id = newId();
  const box = el("dialog", { "aria-labelledby": id, onclose: () => box.remove() });
  const close = iconButton("close", "Close", () => box.close());
  box.append(
    el("div", { class: "dialog-body" }, el("div", { class: "section-head" }, el("h2", { id }, title), close), content),
  );
  box.addEventListener("click", (event) => event.target === box && box.close());
  document.body.append(box);
  box.showModal();
  return box;
}

/** The first row is the heading. */
export function table([heading, ...rows]) {
  const row = (tag, cells) =>
    el(
      "tr",
      {},
      cells.map((cell) => el(tag, {}, String(cell))),
    );
  return el(
    "table",
    {},
    el("thead", {}, row("th", heading)),
    el(
      "tbody",
      {},
      rows.map((cells) => row("td", cells)),
    ),
  );
}

export function download(blob, name) {
  const href = URL.createObjectURL(blob);
  el("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
