/** The style sheet's colours, for what is drawn on a canvas. */

export const ROUTE_COLOURS = 8;

const dark = matchMedia("(prefers-color-scheme: dark)");
const known = new Map();
dark.addEventListener("change", () => known.clear());

/** The value of a custom property of tokens.css. */
export function token(name) {
  if (!known.has(name)) known.set(name, getComputedStyle(document.documentElement).getPropertyValue(`--${name}`));
  return known.get(name);
}

export const onThemeChange = (listener) => dark.addEventListener("change", listener);
