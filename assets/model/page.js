// @ts-nocheck
// The account of the model, with a list of its sections.

import { button, el, setText } from "../shared/dom.js";
import { build, pointLinks } from "../lessons/prose.js";

function offerCopy(block) {
  const status = el("span", { role: "status", class: "help" });
  async function copy() {
    try {
      await navigator.clipboard.writeText(block.textContent);
      setText(status, "Copied.");
    } catch {
      // There is no clipboard over plain HTTP.
      getSelection().selectAllChildren(block);
      setText(status, "Selected: copy it with your keyboard or menu.");
    }
  }
  block.after(el("p", {}, button("Copy BibTeX", copy), " ", status));
}

export function modelPage() {
  const page = document;
  const main = page.querySelector("[data-text]");
  const article = el("article", { class: "prose" }, build(JSON.parse(main.dataset.text)));
  const sections = [...article.querySelectorAll("h3")].map((heading) => {
    heading.id = heading.textContent.toLowerCase().replaceAll(" ", "-");
    return el("a", { href: `#${heading.id}` }, heading.textContent);
  });
  offerCopy(article.querySelector("pre"));
  main.append(el("nav", { "aria-label": "On this page" }, sections), article);
  pointLinks();
  // The browser looked for the section before it was there.
  document.getElementById(location.hash.slice(1))?.scrollIntoView();
}
