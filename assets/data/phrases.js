// @ts-nocheck
// The reader's terms as this page words them.

/** The label of each correction. */
export const LABELS = {
  sheet: "Sheet",
  column: "Column",
  scale: "Scale",
  reverse: "Direction",
  weight: "Weight",
  wave: "Waves",
  count: "Counts",
  missing: "Non-answers",
  order: "Order of answers",
  separator: "Separator",
  encoding: "Encoding",
};

/** Turns off a weight, waves or counts. */
export const NONE = "none";

const FLAG = new RegExp(`(?<=^| )--(${Object.keys(LABELS).join("|")})\\b`, "g");

/** The reader's advice names the command's flags, and here each is a control. */
export const inPageWords = (message) => message.replace(FLAG, (_, field) => `“${LABELS[field]}”`);

export const whole = (count) => count.toLocaleString("en");
export const counted = (count, noun) => `${whole(count)} ${noun}${count === 1 ? "" : "s"}`;
