// @ts-nocheck
// Text as cvdash/lessons/prose.py writes it, and links that keep the reader's theme.

import { el } from "../shared/dom.js";
import { queryFor } from "../page/address.js";
import { address } from "../shared/root.js";
import { onTheme } from "../shared/theme.js";

const MATHML = "http://www.w3.org/1998/Math/MathML";

function math(node) {
  if (typeof node === "string") return node;
  const [tag, attributes, ...children] = node;
  const element = document.createElementNS(MATHML, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children.map(math));
  return element;
}

function element(node) {
  if (typeof node === "string") return node;
  const [tag, attributes, ...children] = node;
  if (tag === "math") return math(node);
  if (!/^\/(?!\/)/.test(attributes.href ?? "")) return el(tag, attributes, build(children));
  const [path, link = ""] = attributes.href.split("?");
  return el("a", { href: address(path), "data-link": link }, build(children));
}

export const build = (nodes) => nodes.map(element);

/** A link with `data-link` leads to that scenario, in the present theme. */
export function pointLinks() {
  for (const link of document.querySelectorAll("main a[data-link]")) link.search = queryFor(link.dataset.link);
}

// The address learns of a new theme just after the charts do.
onTheme(() => queueMicrotask(pointLinks));

export function exploreLink(live, attributes, ...words) {
  const link = el("a", { href: address("/"), ...attributes }, words);
  live.onView((view) => {
    link.dataset.link = view.link;
    pointLinks();
  });
  return link;
}
