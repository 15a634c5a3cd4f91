// A browser moves a slider to wherever a finger lands, even if the finger goes on to scroll the page.
// So a touched slider is held back until the touch has turned out to be a tap, or a drag along it.

const DECIDED_PIXELS = 8;

/** @param {TouchEvent} start */
function holdBack({ target, touches }) {
  if (!(target instanceof HTMLInputElement && target.matches(".cvdash [type=range]"))) return;
  const [slider, before, from] = [target, target.value, touches[0]];
  const watching = new AbortController();
  const options = { capture: true, passive: true, signal: watching.signal };
  let [wanted, scrolling] = [before, false];

  /** @param {Event} event */
  function undo(event) {
    if (event.target !== slider) return;
    event.stopImmediatePropagation();
    if (event.type === "input") wanted = slider.value;
    slider.value = before;
  }

  /** @param {string[]} events */
  function letGo(...events) {
    watching.abort();
    if (scrolling || wanted === before) return;
    slider.value = wanted;
    for (const name of events) slider.dispatchEvent(new Event(name, { bubbles: true }));
  }

  /** @param {TouchEvent} event */
  function decide({ touches: [now] }) {
    const [across, down] = [Math.abs(now.clientX - from.clientX), Math.abs(now.clientY - from.clientY)];
    if (scrolling || Math.max(across, down) < DECIDED_PIXELS) return;
    scrolling = down >= across;
    if (!scrolling) letGo("input");
  }

  for (const name of ["input", "change"]) addEventListener(name, undo, options);
  addEventListener("touchmove", decide, options);
  addEventListener("pointercancel", () => (scrolling = true), options);
  addEventListener("touchcancel", () => watching.abort(), options);
  addEventListener("touchend", () => letGo("input", "change"), options);
}

export const guardSliders = () => addEventListener("touchstart", holdBack, { capture: true, passive: true });
