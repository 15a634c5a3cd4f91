// @ts-nocheck
// The ways to colour a phase map. A kind gives a cell a label and a colour; an amount gives it a number.

import { COLORS, LOOKS } from "../shared/declared.js";
import { namesIn } from "../stage/moment.js";
import { decimal, percent } from "../page/interim.js";

/** Five stops of viridis (van der Walt and Smith, CC0), which stays in order for colour-blind readers. */
export const RAMP = ["#440154", "#3b528b", "#21918c", "#5ec962", "#fde725"];

const CLUSTER_COLORS = ["#38618c", "#6cb8e6", "#2a9d8f", "#9bbf5a", "#f0d9a0", "#e0864a", "#cc79a7", "#6a4fc8"];

export const COLORINGS = {
  grouping: { label: "Grouping", kind: (cell) => [cell.grouping, cell.color] },
  winner: {
    label: "Winner",
    kind: ({ winner }, view) =>
      winner === null ? ["no winner", COLORS.abstainers] : [`${namesIn(view)[winner]} wins`, LOOKS[winner].color],
  },
  gap: { label: "Gap", amount: (cell) => cell.gap, format: (gap) => decimal(gap, 2) },
  turnout: { label: "Turnout", amount: (cell) => cell.turnout, format: percent },
  clusters: {
    label: "Voter camps",
    kind({ clusters }) {
      const shown = Math.min(clusters, CLUSTER_COLORS.length);
      const label =
        shown === CLUSTER_COLORS.length
          ? `${shown} or more camps`
          : shown === 1
            ? "1 camp, or undivided"
            : `${shown} camps`;
      return [label, CLUSTER_COLORS.at(shown - 1)];
    },
  },
};
