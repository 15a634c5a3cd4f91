// @ts-nocheck
// The other half of `pack` in cvdash/charts/view.py. A table becomes a list of typed rows.

function array(buffer, start, { packed, at, shape }) {
  const [rows, columns = 1] = shape;
  const flat = new (packed === "whole" ? Uint16Array : Float32Array)(buffer, start + at, rows * columns);
  if (packed === "whole") for (let i = columns; i < flat.length; i++) flat[i] += flat[i - columns];
  if (shape.length === 1) return flat;
  return Array.from({ length: rows }, (_, row) => flat.subarray(row * columns, (row + 1) * columns));
}

/** `earlier` is the message that the server was told of, whose arrays it does not send again. */
export function unpack(buffer, earlier = undefined) {
  const length = new DataView(buffer).getUint32(0, true);
  const header = new TextDecoder().decode(new Uint8Array(buffer, 4, length));
  // Rows are summed in place, so an array that is named twice must be read once.
  const seen = new Map();
  return JSON.parse(header, (_, value) => {
    if (!value?.packed) return value;
    if (value.packed === "known") return earlier[value.name];
    const key = `${value.at} ${value.shape}`;
    if (!seen.has(key)) seen.set(key, array(buffer, 4 + length, value));
    return seen.get(key);
  });
}
