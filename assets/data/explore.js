// @ts-nocheck
// From this page to Explore.

import { el } from "../shared/dom.js";
import { queryFor } from "../page/address.js";
import { address } from "../shared/root.js";

export const histogramLink = (edges, weights) =>
  `electorate.shape=histogram&electorate.edges=${edges}&electorate.weights=${weights}`;

export function exploreAnchor(link, text, attributes) {
  const href = () => address(`/${queryFor(link)}`);
  // The address holds the theme, which may have been switched since.
  return el("a", { href: href(), onclick: (event) => (event.currentTarget.href = href()), ...attributes }, text);
}

export function exploreButton(link, newTab = false) {
  const text = newTab ? "Open in Explore (new tab)" : "Open in Explore";
  return exploreAnchor(link, text, { class: "button primary", target: newTab && "_blank" });
}
