// Kinds of ending, each with a colour of its own.

// Toward white if positive, and toward black if negative.
const SHADES = [0, 0.45, -0.4, 0.7, -0.65, 0.22, -0.2];

function shaded(color, by) {
  const mix = (pair) => Math.round(parseInt(pair, 16) * (1 - Math.abs(by)) + 255 * Math.max(by, 0));
  return color.replace(/\w\w/g, (pair) => mix(pair).toString(16).padStart(2, "0"));
}

/** A map from label to colour. Five candidates can ally in more ways than the palette has colours. */
export function distinct(pairs) {
  const uses = new Map();
  return new Map(
    [...new Map(pairs)].map(([label, color]) => {
      uses.set(color, (uses.get(color) ?? -1) + 1);
      return [label, shaded(color, SHADES[uses.get(color) % SHADES.length])];
    }),
  );
}
