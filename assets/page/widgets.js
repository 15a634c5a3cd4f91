// The components of cvdash/dashboard/widgets.py.

import { listen } from "../shared/dom.js";
import { useLatest, useMounted } from "../shared/react.js";
import { clientOf } from "../simulation/client.js";

/** @param {Record<string, Controller>} controllers */
export const controllerComponent = (controllers) =>
  function Controller(/** @type {any} */ props) {
    const { id, name, simulation, options, className, children } = props;
    const latest = useLatest(props);
    const running = React.useRef({ options, update: /** @type {void | ((options: any) => void)} */ (undefined) });
    /** @type {(element: HTMLElement, signal: AbortSignal) => void} */
    function mount(element, signal) {
      const report = (/** @type {unknown} */ value) => latest.current.setProps({ value });
      const client = simulation && clientOf(simulation);
      running.current = {
        options,
        update: controllers[name]({ element, simulation: client, options, report, signal }),
      };
    }
    const mountedWith = React.useRef(options);
    if (!running.current.update) mountedWith.current = options;
    const ref = useMounted(mount, [name, simulation, mountedWith.current]);
    React.useLayoutEffect(() => {
      if (running.current.options !== options) running.current.update?.((running.current.options = options));
    }, [options]);
    return React.createElement("div", { id, ref, className: className ?? "controller" }, children);
  };

/**
 * @param {any} tree text, or a tag, its attributes and more trees
 * @returns {any}
 */
function elementsOf(tree) {
  if (!Array.isArray(tree)) return tree;
  const [tag, { class: className, ...attributes }, ...children] = tree;
  return React.createElement(tag, { className, ...attributes }, ...children.map(elementsOf));
}

/** @param {{tree: any}} props */
export const Markup = ({ tree }) => elementsOf(tree);

/** @param {{id: string, options: string[][], value?: string, attributes?: object, setProps: Function}} props */
export function Select({ id, options, value, attributes, setProps }) {
  const onChange = (/** @type {any} */ { target }) => setProps({ value: target.value });
  const items = options.map(([each, text]) => React.createElement("option", { key: each, value: each }, text));
  return React.createElement("select", { id, value: value ?? "", onChange, ...attributes }, items);
}

/** @param {{id: string, value?: string | boolean, attributes?: object, setProps: Function}} props */
export function Field({ id, value, attributes, setProps }) {
  const report = useLatest(setProps);
  // React's own onChange comes at every keystroke, and the browser's only when the value is finished.
  const ref = useMounted((element, signal) => {
    listen(element, "change", ({ target }) => report.current({ value: target[held(target)] }), signal);
  }, []);
  React.useLayoutEffect(() => {
    const input = /** @type {any} */ (ref.current);
    input[held(input)] = value ?? "";
  }, [value]);
  return React.createElement("input", { id, ref, type: "text", ...attributes });
}

/** @param {HTMLInputElement} input */
const held = (input) => (input.type === "checkbox" ? "checked" : "value");
