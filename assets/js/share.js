// The link: to copy, to scan, or to put in a course page.

import { button, dialog, el, setText } from "./dom.js";
import { wholeLink } from "./link.js";
import { postForJson } from "./net.js";

const THIS_MACHINE = /^(localhost|.*\.localhost|127\.\d+\.\d+\.\d+|0\.0\.0\.0|\[::1?\])$/;

function copyable(label, text) {
  const field = el("input", {
    type: "text",
    readonly: true,
    value: text,
    "aria-label": label,
    onfocus: () => field.select(),
  });
  const done = el("span", { class: "help", role: "status" });
  async function copy() {
    field.select();
    // Over plain HTTP, as in a classroom, only the older way exists.
    const copied = await (navigator.clipboard?.writeText(text) ?? Promise.reject()).then(
      () => true,
      () => document.execCommand("copy"),
    );
    setText(done, copied ? "Copied." : "Press Ctrl-C to copy it.");
  }
  return el(
    "div",
    { class: "copyable" },
    field,
    button(`Copy ${label.toLowerCase()}`, copy, { autofocus: label === "Link" }),
    done,
  );
}

function onlyHere() {
  return el(
    "p",
    { class: "notice" },
    "Only this machine can reach this address. To serve the room, start the dashboard with ",
    el("code", {}, "cvdash serve --host 0.0.0.0"),
    ", open it by this machine’s name or address on the network, and share again.",
  );
}

function frameFor(link) {
  const source = `${link}${link.includes("?") ? "&" : "?"}embed=1`;
  return el("iframe", { src: source, width: "100%", height: 720, title: "Candidate Voter Dynamics" }).outerHTML;
}

function share(embeddable) {
  const link = wholeLink(["present", "embed"]);
  const code = el("div", { class: "qr" });
  dialog(
    "Share",
    THIS_MACHINE.test(location.hostname) && onlyHere(),
    copyable("Link", link),
    code,
    embeddable && el("details", {}, el("summary", {}, "Put it in a course page"), copyable("HTML", frameFor(link))),
  );
  postForJson("/ui/qr", { address: link }).then(
    ({ image }) => code.append(el("img", { src: image, alt: "The link as a QR code" })),
    (error) => code.append(el("p", { class: "problem" }, error.message)),
  );
}

export const shareButton = ({ embeddable = false } = {}) =>
  button("Share", () => share(embeddable), { class: "quiet" });
