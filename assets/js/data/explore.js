// From this page to Explore.

import { el } from "../dom.js";
import { queryFor } from "../link.js";
import { address } from "../net.js";

export const histogramLink = (edges, weights) =>
  `electorate.shape=histogram&electorate.edges=${edges}&electorate.weights=${weights}`;

export function exploreAnchor(link, text = "Open in Explore", attributes = { class: "button primary" }) {
  const href = () => address(`/${queryFor(link)}`);
  // The address holds the theme, which may have been switched since.
  return el("a", { href: href(), onclick: (event) => (event.currentTarget.href = href()), ...attributes }, text);
}
