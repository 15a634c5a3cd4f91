// What is wrong with the layout of the page as it stands, as a list of sentences. See test_screens.py.
({ smallestTarget }) => {
  const CONTROLS = "a[href], button, select, summary, textarea, input, [role=slider]";
  const SLACK = 2;
  // Between the words of two links or buttons. Any less, and they read as one phrase.
  const SMALLEST_GAP = 10;
  const faults = new Set();
  const style = (element) => getComputedStyle(element);
  const root = document.querySelector("dialog[open]") ?? document.querySelector(".page");
  const nameOf = (element) => {
    const words = (element.getAttribute("aria-label") ?? element.textContent).trim().slice(0, 30);
    return `<${element.localName} class="${element.getAttribute("class") ?? ""}"> "${words}"`;
  };
  const ancestors = (element) => (element && element !== document.body ? [element, ...ancestors(element.parentElement)] : []);
  const isSeen = (element) => {
    const boxed = ancestors(element).find((each) => style(each).display !== "contents");
    return (
      boxed.checkVisibility({ opacityProperty: true, visibilityProperty: true }) &&
      !ancestors(element).some((each) => style(each).clipPath === "inset(50%)" || each.matches(".skip-link"))
    );
  };
  const isInASentence = (control) =>
    control.matches("a") &&
    style(control).display === "inline" &&
    control.parentElement.textContent.trim() !== control.textContent.trim();
  const isBoxed = (control) => style(control).backgroundColor !== "rgba(0, 0, 0, 0)";
  const scrolls = (element, axis) => /auto|scroll/.test(style(element)[`overflow${axis}`]);
  // What floats above the rest, or scrolls on its own, is compared only with itself.
  const layerOf = (element) =>
    ancestors(element).find((each) => /sticky|fixed/.test(style(each).position) || scrolls(each, "Y"));

  const items = [];
  const texts = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
  while (texts.nextNode()) {
    const [node, range] = [texts.currentNode, new Range()];
    const element = node.parentElement;
    if (!node.data.trim() || element.closest("option, textarea, math, .hoverlayer, .handle") || !isSeen(element)) continue;
    range.selectNode(node);
    // A line's box is taller than its letters.
    for (const { left, right, top, bottom, width, height } of range.getClientRects())
      if (width) items.push({ element, isText: true, left, right, top: top + height / 5, bottom: bottom - height / 5 });
  }
  const controls = [...root.querySelectorAll(CONTROLS)].filter(isSeen);
  for (const element of controls.filter((each) => !each.matches("a, [role=slider]"))) {
    const { left, right, top, bottom } = element.getBoundingClientRect();
    items.push({ element, left, right, top, bottom });
  }

  const { clientWidth, scrollWidth } = document.documentElement;
  if (scrollWidth > clientWidth) faults.add(`The page is ${scrollWidth} px wide.`);
  for (const pane of [root, ...root.querySelectorAll(".sidebar, #stage")])
    if (pane.scrollWidth > pane.clientWidth + 1) faults.add(`Scrolls sideways: ${nameOf(pane)}`);

  for (const item of items) {
    const { element } = item;
    item.layer = layerOf(element);
    let [freeX, freeY] = [false, false];
    for (const box of ancestors(element)) {
      const { overflowX, overflowY, textOverflow, display } = style(box);
      if (display === "contents" || display === "inline") continue;
      [freeX, freeY] = [freeX || scrolls(box, "X"), freeY || scrolls(box, "Y")];
      const edge = box.getBoundingClientRect();
      // A user's long name may end in an ellipsis, if its tooltip has the whole of it.
      if (textOverflow === "ellipsis" && box.title) item.right = Math.min(item.right, edge.right);
      const bounds = box.matches(".card, button");
      const across = item.left < edge.left - SLACK || item.right > edge.right + SLACK;
      const down = item.top < edge.top - SLACK || item.bottom > edge.bottom + SLACK;
      if (!freeX && across && (bounds || overflowX !== "visible")) faults.add(`Too wide: ${nameOf(element)}`);
      if (!freeY && down && (bounds || overflowY !== "visible")) faults.add(`Too tall: ${nameOf(element)}`);
    }
  }

  items.forEach((one, index) => {
    for (const other of items.slice(index + 1)) {
      const across = Math.min(one.right, other.right) - Math.max(one.left, other.left);
      const down = Math.min(one.bottom, other.bottom) - Math.max(one.top, other.top);
      const [link, otherLink] = [one, other].map(({ element, isText }) => isText && element.closest("a, button"));
      if (link && otherLink && link !== otherLink && across > -SMALLEST_GAP && down > SLACK && one.layer === other.layer)
        if (![link, otherLink].some((each) => isInASentence(each) || isBoxed(each))) faults.add(`Crowded: ${nameOf(link)} and ${nameOf(otherLink)}`);
      if (across <= SLACK || down <= SLACK || one.layer !== other.layer) continue;
      if (one.element.contains(other.element) || other.element.contains(one.element)) continue;
      faults.add(`Overlap: ${nameOf(one.element)} and ${nameOf(other.element)}`);
    }
  });

  for (const control of controls) {
    // A link within a sentence cannot be larger than its line.
    if (isInASentence(control)) continue;
    const boxes = [control, ...(control.labels ?? [])].map((each) => each.getBoundingClientRect());
    const reach = parseFloat(getComputedStyle(control, "::after").height) || 0;
    const size = Math.max(reach, ...boxes.map(({ width, height }) => Math.min(width, height)));
    if (size < smallestTarget) faults.add(`Only ${Math.round(size)} px to touch: ${nameOf(control)}`);
    if (control.type === "range" && boxes[0].width < 80) faults.add(`Too short a slider: ${nameOf(control)}`);
  }
  return [...faults];
};
