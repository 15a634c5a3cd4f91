// The browser looks for a link's #section before Dash has drawn it, so it is looked for again.

/** @type {Controller} */
export function scrollToSection() {
  document.getElementById(location.hash.slice(1))?.scrollIntoView();
}
