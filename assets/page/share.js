// Fills the Share dialog of cvdash/dashboard/share.py with the address as it now stands.

import { el, find, findAll, listen, setText, showModal } from "../shared/dom.js";
import { postForJson } from "../shared/net.js";
import { DEFAULT_LINK, wholeLink } from "./address.js";

const THIS_MACHINE = /^(localhost|.*\.localhost|127\.\d+\.\d+\.\d+|0\.0\.0\.0|\[::1?\])$/;

/** @param {string} link */
function frameFor(link) {
  const src = `${link}${link.includes("?") ? "&" : "?"}embed=1`;
  return el("iframe", { src, width: "100%", height: 720, title: find(document, "h1").textContent }).outerHTML;
}

/** @type {Controller} */
export function share({ element, options, signal }) {
  const [image, problem] = [find(element, ".qr img"), find(element, ".qr p")];
  find(element, ".only-here").hidden = !THIS_MACHINE.test(location.hostname);

  async function open() {
    const link = wholeLink(["present", "embed"], options.namesDefault ? [DEFAULT_LINK] : []);
    for (const box of findAll(element, "[data-holds]"))
      box.value = box.dataset.holds === "link" ? link : frameFor(link);
    for (const line of [problem, ...findAll(element, "[role=status]")]) setText(line, "");
    image.hidden = true;
    showModal(find(element, "dialog"));
    find(element, ".copyable button").focus();
    try {
      Object.assign(image, { src: (await postForJson("/ui/qr", { address: link })).image, hidden: false });
    } catch (error) {
      setText(problem, /** @type {Error} */ (error).message);
    }
  }
  listen(find(element, "button"), "click", open, signal);
}
