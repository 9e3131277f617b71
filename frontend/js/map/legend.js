/** The key to a map's marks, drawn by the functions that draw the marks themselves. */

import { el, fill } from "../lib/dom.js";
import { onThemeChange } from "../lib/theme.js";

function sample(draw) {
  const canvas = el("canvas", { width: 54, height: 54, "aria-hidden": "true" });
  const context = canvas.getContext("2d");
  context.scale(3, 3);
  draw(context, { x: 9, y: 9 });
  return canvas;
}

/** Adds a legend, and returns a function that sets its [label, draw] entries. Entries that are false are left out. */
export function addLegend(map) {
  const list = el("ul", { class: "legend", "aria-label": "Map legend", hidden: true });
  const control = L.control({ position: "topright" });
  control.onAdd = () => list;
  control.addTo(map);

  let shown = [];
  const render = () => fill(list, shown.map(([label, draw]) => el("li", {}, sample(draw), label)));
  onThemeChange(render);
  return (entries) => {
    shown = entries.filter(Boolean);
    list.hidden = shown.length === 0;
    render();
  };
}
