// A quantity at the points of a square grid that spans the map. Point (i, j) is column i of x and row j of y.

/** @typedef {[number, number][]} Ranges The least and the greatest x, and then y. */

const KERNEL_WIDTHS = 3;

export class Field {
  /**
   * @param {Ranges} ranges
   * @param {number} side how many points lie along each axis
   * @param {Float32Array} values by i, and then by j
   */
  constructor([[left, right], [bottom]], side, values = new Float32Array(side * side)) {
    this.left = left;
    this.bottom = bottom;
    this.side = side;
    this.step = (right - left) / (side - 1);
    this.values = values;
  }

  x = (/** @type {number} */ i) => this.left + i * this.step;
  y = (/** @type {number} */ j) => this.bottom + j * this.step;

  /**
   * Shares an amount among the four points around a place.
   * @param {number} x
   * @param {number} y
   * @param {number} amount
   */
  deposit(x, y, amount) {
    const { side, values } = this;
    const u = (x - this.left) / this.step;
    const v = (y - this.bottom) / this.step;
    if (!(u >= 0 && v >= 0 && u < side - 1 && v < side - 1)) return;
    const at = Math.floor(u) * side + Math.floor(v);
    const right = u - Math.floor(u);
    const above = v - Math.floor(v);
    values[at] += amount * (1 - right) * (1 - above);
    values[at + 1] += amount * (1 - right) * above;
    values[at + side] += amount * right * (1 - above);
    values[at + side + 1] += amount * right * above;
  }

  /**
   * The value at any place, by bilinear interpolation; 0 outside the grid.
   * @param {number} x
   * @param {number} y
   */
  at(x, y) {
    const { side, values } = this;
    const [u, v] = [(x - this.left) / this.step, (y - this.bottom) / this.step];
    if (!(u >= 0 && v >= 0 && u < side - 1 && v < side - 1)) return 0;
    const at = Math.floor(u) * side + Math.floor(v);
    const upward = (/** @type {number} */ from) => values[from] + (v % 1) * (values[from + 1] - values[from]);
    return upward(at) + (u % 1) * (upward(at + side) - upward(at));
  }

  /**
   * Spreads each value as a bell curve whose peak is that value.
   * @param {number} width its standard deviation
   */
  blur(width) {
    const { side } = this;
    const reach = Math.ceil((KERNEL_WIDTHS * width) / this.step);
    const bell = new Float32Array(2 * reach + 1).map((_, k) =>
      Math.exp(-((((k - reach) * this.step) / width) ** 2) / 2),
    );
    // Each pass spreads along j and transposes, so two spread along both axes.
    for (let pass = 0; pass < 2; pass++) {
      const [from, to] = [this.values, new Float32Array(side * side)];
      for (let i = 0; i < side; i++) {
        for (let j = 0; j < side; j++) {
          const value = from[i * side + j];
          if (!value) continue;
          const last = Math.min(j + reach, side - 1);
          for (let k = Math.max(j - reach, 0); k <= last; k++) to[k * side + i] += value * bell[k - j + reach];
        }
      }
      this.values = to;
    }
  }

  /**
   * Where the quantity equals a level, by marching squares.
   * @param {number} level
   * @returns {{x: (number | null)[], y: (number | null)[]}} for a line's trace: null parts one curve from the next
   */
  contour(level) {
    const { side, values } = this;
    // An edge is named by twice the index of its first point, plus 1 if it runs along x.
    const farEnd = (/** @type {number} */ edge) => (edge >> 1) + (edge & 1 ? side : 1);
    const crosses = (/** @type {number} */ edge) => values[edge >> 1] > level !== values[farEnd(edge)] > level;
    /** @type {Map<number, number[]>} The crossed edges to which the contour runs on from each. */
    const joined = new Map();
    const join = (/** @type {number} */ one, /** @type {number} */ other) =>
      joined.set(one, [...(joined.get(one) ?? []), other]).set(other, [...(joined.get(other) ?? []), one]);
    for (let at = 0; at < side * (side - 1); at++) {
      const over = values[at] > level;
      const even = over === values[at + 1] > level && over === values[at + side] > level;
      if (at % side === side - 1 || (even && over === values[at + side + 1] > level)) continue;
      const crossed = [2 * at, 2 * at + 1, 2 * (at + side), 2 * (at + 1) + 1].filter(crosses);
      for (let k = 0; k < crossed.length; k += 2) join(crossed[k], crossed[k + 1]);
    }

    /** @type {{x: (number | null)[], y: (number | null)[]}} */
    const line = { x: [], y: [] };
    /** @param {number} edge */
    const addPoint = (edge) => {
      const part = (level - values[edge >> 1]) / (values[farEnd(edge)] - values[edge >> 1]);
      line.x.push(this.x(Math.floor((edge >> 1) / side) + (edge & 1 ? part : 0)));
      line.y.push(this.y(((edge >> 1) % side) + (edge & 1 ? 0 : part)));
    };
    // A curve that leaves the map must be followed from one of its ends.
    for (const [first, neighbours] of [...joined].sort((one, other) => one[1].length - other[1].length)) {
      if (!joined.has(first)) continue;
      /** @type {number | undefined} */
      let edge = first;
      while (edge !== undefined) {
        addPoint(edge);
        /** @type {number[]} */
        const next = joined.get(edge) ?? [];
        joined.delete(edge);
        edge = next.find((other) => joined.has(other));
      }
      if (neighbours.length === 2) addPoint(first);
      line.x.push(null);
      line.y.push(null);
    }
    return line;
  }
}

/**
 * @param {View} view
 * @returns {Ranges}
 */
export const rangesIn = ({ electorate }) => [electorate.xaxis.range, electorate.yaxis.range];
