// plotly.js is large, and merely running it freezes a slow phone for seconds. So nothing waits for it but what needs it.

import { PLOTLY_PATH } from "./declared.js";
import { address } from "./root.js";

export const PLOTLY_ADDRESS = address(PLOTLY_PATH);
export const touchScreen = matchMedia("(pointer: coarse)");

export const hasPlotly = () => Boolean(window.Plotly?.react);

/** @returns {Promise<unknown>} */
export async function loadPlotly() {
  // dcc.Graph awaits whatever stands at window.Plotly, so a promise there keeps it from fetching a second copy.
  window.Plotly ??= new Promise((resolve, reject) => {
    const begunByDash = document.querySelector('script[src$="plotly.min.js"]');
    const script = begunByDash ?? Object.assign(document.createElement("script"), { src: PLOTLY_ADDRESS });
    script.addEventListener("load", resolve);
    script.addEventListener("error", () => {
      script.remove();
      delete window.Plotly;
      reject(new TypeError("plotly.js could not be fetched."));
    });
    if (!begunByDash) document.head.append(script);
  });
  return window.Plotly;
}
