// @ts-nocheck
// Used only by the pages whose scripts still build their own forms.

import { el } from "../shared/dom.js";
import { fieldAt, withMinus } from "../shared/words.js";
import { SimulationClient } from "../simulation/client.js";

export const decimal = (value, digits) => withMinus(value.toFixed(digits));
export const brief = (value) => withMinus(String(Number(value.toPrecision(4))));
export const percent = (share) => `${decimal(100 * share, 1)}%`;
export const valueInWords = (path, value) => new Map(fieldAt(path).options).get(value) ?? withMinus(String(value));
export const table = (rows) =>
  el(
    "table",
    {},
    rows.map((cells, k) =>
      el(
        "tr",
        {},
        cells.map((cell) => el(k ? "td" : "th", {}, String(cell))),
      ),
    ),
  );
export const distinct = (pairs) => new Map(pairs);

export class Live extends SimulationClient {
  constructor(link) {
    super();
    if (link != null) this.open(link);
  }
}
