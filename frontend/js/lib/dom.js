/** Builds elements. Strings always become text nodes, so users' text can never become markup. */

const SVG = "http://www.w3.org/2000/svg";

const absent = (value) => value == null || value === false;
const nodes = (children) => children.flat(Infinity).filter((child) => !absent(child) && child !== "");

function build(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (absent(value)) continue;
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else node.setAttribute(name, value === true ? "" : value);
  }
  node.append(...nodes(children));
  return node;
}

/** An element. Attributes named `on…` are listeners; null and false attributes and children are left out. */
export const el = (tag, attributes = {}, ...children) => build(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) =>
  build(document.createElementNS(SVG, tag), attributes, children);

export const fill = (node, ...children) => node.replaceChildren(...nodes(children));

export const byId = (id) => document.getElementById(id);

/** One of the symbols in templates/parts/icons.html. */
export const icon = (name) =>
  svg("svg", { class: "icon", "aria-hidden": "true" }, svg("use", { href: `#icon-${name}` }));

export const iconButton = (name, label, onclick) =>
  el("button", { type: "button", class: "button quiet", "aria-label": label, title: label, onclick }, icon(name));

/** Gives `name` to a node, or a list of them, alone among the descendants of `root`. */
export function markOnly(root, name, wanted) {
  const marked = nodes([wanted]);
  for (const other of root.querySelectorAll(`.${name}`)) if (!marked.includes(other)) other.classList.remove(name);
  for (const node of marked) node.classList.add(name);
}

/** Scrolls `pane`, and never the page, until `node` is in view below a sticky header of `inset` pixels. */
export function reveal(pane, node, inset = 0) {
  if (!node) return;
  const outer = pane.getBoundingClientRect();
  const inner = node.getBoundingClientRect();
  const above = inner.top - outer.top - inset;
  const below = inner.bottom - outer.top - pane.clientHeight;
  if (above < 0) pane.scrollTop += above;
  else if (below > 0) pane.scrollTop += Math.min(below, above);
}

/** Runs `rebuild`, then gives the keyboard back to the element with the `data-key` of the one that had it. */
export function keepingFocus(root, rebuild) {
  const key = root.contains(document.activeElement) ? document.activeElement.dataset.key : null;
  rebuild();
  if (key) root.querySelector(`[data-key="${CSS.escape(key)}"]`)?.focus({ preventScroll: true });
}

/** Rewrites a live region only when its words change, so that a screen reader says them once. */
export function announce(region, node) {
  if (region.textContent !== (node?.textContent ?? "")) fill(region, node);
}
