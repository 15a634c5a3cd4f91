// Waits for Dash to draw a page's frame, then hands it to that page's module.

import { iconButton } from "./dom.js";
import { keepSetting, pointNavigation } from "./link.js";
import { setTheme } from "./theme.js";

function frame() {
  return new Promise((resolve) => {
    const watcher = new MutationObserver(look);
    function look() {
      const page = document.querySelector("[data-page]");
      if (!page) return;
      watcher.disconnect();
      resolve(page);
    }
    watcher.observe(document.body, { childList: true, subtree: true });
    look();
  });
}

function switchTheme() {
  const other = document.documentElement.dataset.theme === "dark" ? "light" : "dark";
  setTheme(other);
  keepSetting("theme", other);
}

const page = await frame();
document.title = `${page.dataset.title} · ${document.title}`;
pointNavigation();
page.querySelector("#actions").append(iconButton("theme", "Switch between light and dark", switchTheme));
const { start } = await import(`./pages/${page.dataset.page}.js`);
start(page);
