// Room for the key under a strip.

/**
 * A track keeps room for the tallest key that it has had. If it gave the room back when the strip moves to the next
 * slider, that slider would shift under the pointer.
 * @param {HTMLElement} key
 * @param {AbortSignal} signal
 */
export function keepRoomFor(key, signal) {
  const sizes = new ResizeObserver(() => {
    const style = key.parentElement?.style;
    const kept = parseFloat(style?.getPropertyValue("--key-height") || "0");
    if (key.offsetHeight > kept) style?.setProperty("--key-height", `${key.offsetHeight}px`);
  });
  sizes.observe(key);
  signal.addEventListener("abort", () => sizes.disconnect());
}
