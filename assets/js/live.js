// One scenario, kept in step with the server. One request is in flight at a time, and a drag skips to its latest value.

import { post, Refusal } from "./net.js";
import { unpack } from "./unpack.js";

export const fetchPacked = async (path, body, signal) =>
  unpack(await post(path, body, { signal, read: (response) => response.arrayBuffer() }));

export class Live {
  /** The last good run, as cvdash/charts/view.py describes it; null until there is one. */
  view = null;
  busy = false;
  #steps = [];
  #sending = null;
  #events = new EventTarget();

  constructor(link) {
    if (link != null) this.open(link);
  }

  /** Calls back with every run, the present one included, and with the link if it came from `open`. */
  onView(listener, signal) {
    this.#on("view", listener, signal);
    if (this.view) listener(this.view);
  }

  /** Calls back with `field`, `message`, and either the `paths` that were changed or the `link` that was opened. */
  onRefusal(listener, signal) {
    this.#on("refusal", listener, signal);
  }

  /** Calls back with true when work begins, and false when none is left. */
  onBusy(listener) {
    this.#on("busy", listener);
  }

  open(link, changes = {}) {
    this.#steps = [{ link, changes, paths: [] }];
    this.#work();
  }

  change(changes) {
    const paths = Object.keys(changes);
    const last = this.#steps.at(-1);
    if (last && !last.edit && String(last.paths) === String(paths)) this.#steps.pop();
    this.#steps.push({ changes, paths });
    this.#work();
  }

  /** Changes a whole list. `edit` gets the scenario when its turn comes, so two quick clicks add two entries. */
  edit(path, edit) {
    this.#steps.push({ edit, paths: [path] });
    this.#work();
  }

  /** Whether a newer value for this path, or for any, is on its way, which an answer must not overwrite. */
  awaits(path) {
    return [this.#sending, ...this.#steps].some((step) => step && (!path || step.paths.includes(path)));
  }

  #on(name, listener, signal) {
    this.#events.addEventListener(name, (event) => listener(...event.detail), { signal });
  }

  #tell(name, ...detail) {
    this.#events.dispatchEvent(new CustomEvent(name, { detail }));
  }

  async #work() {
    if (this.busy) return;
    this.#tell("busy", (this.busy = true));
    while ((this.#sending = this.#steps.shift() ?? null)) {
      const { link, changes, edit, paths } = this.#sending;
      try {
        const body = { link: link ?? this.view?.link ?? "", changes: changes ?? { [paths]: edit(this.view.scenario) } };
        this.view = await fetchPacked("/ui/view", body).finally(() => (this.#sending = null));
        this.#tell("view", this.view, link);
      } catch (error) {
        if (error instanceof Refusal) this.#tell("refusal", { ...error.details, paths, link });
        else reportError(error);
      }
    }
    this.#tell("busy", (this.busy = false));
  }
}

/** The scenario apart from some paths, as text: what work that varies those paths depends on. */
export const heldFixed = (view, varied) =>
  JSON.stringify(Object.entries(view.values).filter(([path]) => !varied.includes(path)));
