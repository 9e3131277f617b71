/** The style sheet's colours, for what is drawn on a canvas. */

export const ROUTE_COLOURS = 8;

const known = new Map();
const listeners = [];

function changed() {
  known.clear();
  for (const listener of listeners) listener();
}
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", changed);

/** The value of a custom property of tokens.css. */
export function token(name) {
  if (!known.has(name)) known.set(name, getComputedStyle(document.documentElement).getPropertyValue(`--${name}`));
  return known.get(name);
}

export const onThemeChange = (listener) => listeners.push(listener);

/** Paper is light, whatever the screen is. */
export function useInkOnPaper(onPaper) {
  document.documentElement.classList.toggle("paper", onPaper);
  changed();
}
