/** The key to a map's marks, drawn by the functions that draw the marks themselves. */

import { byId, el, fill } from "../lib/dom.js";
import { onThemeChange } from "../lib/theme.js";

function sample(draw) {
  const canvas = el("canvas", { width: 54, height: 54, "aria-hidden": "true" });
  const context = canvas.getContext("2d");
  context.scale(3, 3);
  draw(context, { x: 9, y: 9 });
  return canvas;
}

let shown = [];

const render = () =>
  fill(
    byId("map-legend"),
    shown.map(([label, draw]) => el("li", {}, sample(draw), label)),
  );
onThemeChange(render);

/** Shows [label, draw] entries. Those that are false are left out. */
export function setLegend(entries) {
  shown = entries.filter(Boolean);
  byId("map-legend").hidden = false;
  render();
}
