// Joining plain DOM code to Dash, which draws with React. React is looked up when it is used, as Dash loads it late.

/**
 * A ref for an element that `mount` fills. It is mounted afresh, and its signal aborted, when `inputs` change.
 * @param {(element: HTMLElement, signal: AbortSignal) => void} mount
 * @param {unknown[]} inputs plain data, which is compared by value since Dash makes copies
 */
export function useMounted(mount, inputs) {
  const ref = React.useRef(/** @type {HTMLElement | null} */ (null));
  React.useLayoutEffect(() => {
    const mounted = new AbortController();
    mount(/** @type {HTMLElement} */ (ref.current), mounted.signal);
    return () => mounted.abort();
  }, [JSON.stringify(inputs)]);
  return ref;
}

/**
 * A ref that always holds the newest value, for a listener that outlives the render in which it was made.
 * @template T
 * @param {T} value
 */
export function useLatest(value) {
  const ref = React.useRef(value);
  ref.current = value;
  return ref;
}
