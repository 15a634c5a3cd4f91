// Who is who between a pinned run and the live one.

import { COLORS, LOOKS } from "../declared.js";
import { namesIn } from "./moment.js";

/** For each pinned candidate, their index in the live run, or -1. A removal shifts the indices, but not the names. */
export function counterparts(ghost, view) {
  const [then, now] = [namesIn(ghost), namesIn(view)];
  return then.map((name, index) => (then.length === now.length ? index : now.indexOf(name)));
}

/** The pinned candidates look as they do in the live run, and those who have left it are grey. */
export const ghostLooks = (ghost, view) =>
  counterparts(ghost, view).map((live, index) => LOOKS[live] ?? { ...LOOKS[index], color: COLORS.abstainers });
