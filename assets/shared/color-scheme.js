// On our own pages, the theme is the one that the link names, and otherwise the system's.

const system = matchMedia("(prefers-color-scheme: dark)");
const root = document.documentElement;
let chosen = "";

function apply() {
  root.dataset.theme = chosen || (system.matches ? "dark" : "light");
}

/** @param {string | null} name anything but "light" and "dark" means the system's choice */
export function setTheme(name) {
  chosen = name === "light" || name === "dark" ? name : "";
  apply();
}

system.addEventListener("change", apply);
setTheme(new URLSearchParams(location.search).get("theme"));
