// Types that many scripts share, and what Dash and Plotly put on `window`. React is there too.

/** A field's declaration, from cvdash/scenario/fields.py. */
interface Field {
  kind: "number" | "pair" | "choice" | "switch" | "text" | "items";
  label: string;
  help: string;
  symbol: string;
  [more: string]: any;
}

interface Look {
  color: string;
  dash: string;
  symbol: string;
}

/** A run, as cvdash/charts/view.py sends it. */
interface View {
  link: string;
  scenario: any;
  /** The value at each path; for a list, its length. */
  values: Record<string, any>;
  /** The name and the symbol of each path. */
  labels: Record<string, [string, string]>;
  /** Each candidate's place in the palette, by which they are followed when the list changes. */
  colors: number[];
  looks: Look[];
  structure: string;
  preset: string;
  sentence: [string, string];
  final: any;
  [more: string]: any;
}

/** What a script is given when a `Controller` of cvdash/dashboard/widgets.py appears. */
interface Mounted {
  element: HTMLElement;
  simulation: import("../simulation/client.js").SimulationClient;
  options: any;
  /** Sets the controller's `value`, for callbacks to read. */
  report: (value: any) => void;
  /** Aborted when the controller leaves the page. */
  signal: AbortSignal;
}

/** It may return a function that takes new options. Otherwise new options start it afresh. */
type Controller = (mounted: Mounted) => void | ((options: any) => void);

declare const ReactDOM: { createPortal(children: any, container: Element): any };
declare const Plotly: any;

interface Window {
  cvdash: Record<string, unknown>;
  Plotly: any;
  dash_component_api: { stringifyId(id: unknown): string };
}
