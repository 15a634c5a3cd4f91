// Dash wraps and subscribes every component of a layout, which takes a slow phone 3 ms each. Plain HTML that no
// callback can reach needs none of that, so each such subtree is handed to Dash as one `Markup`.

/**
 * @param {any} part any part of a layout
 * @returns {any} its tree for `Markup`, or undefined if it holds anything but HTML without an id
 */
function treeOf(part) {
  if (!part?.props) return Array.isArray(part) ? undefined : (part ?? null);
  const { id, children, ...attributes } = part.props;
  if (id) return undefined;
  if (part.type === "Markup") return attributes.tree;
  // The names MapEl and ObjectEl are not their tags.
  if (part.namespace !== "dash_html_components" || part.type.endsWith("El")) return undefined;
  const trees = [children ?? []].flat().map(treeOf);
  return trees.includes(undefined) ? undefined : [part.type.toLowerCase(), attributes, ...trees];
}

/**
 * @param {any} part any part of a layout
 * @param {string} outputs the callbacks' outputs, as Dash writes them
 * @returns {any}
 */
export function withStillPartsJoined(part, outputs) {
  if (Array.isArray(part)) return part.map((each) => withStillPartsJoined(each, outputs));
  if (!part?.props || outputs.includes(`${part.props.id}.children`)) return part;
  const tree = treeOf(part);
  if (tree) return { namespace: "cvdash", type: "Markup", props: { tree } };
  return { ...part, props: { ...part.props, children: withStillPartsJoined(part.props.children, outputs) } };
}
