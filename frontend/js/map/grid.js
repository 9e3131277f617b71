/** A labelled grid, in degrees or km, that keeps a map without tiles readable. */

import { token } from "../lib/theme.js";
import { CanvasLayer } from "./canvas-layer.js";

const SPACING_PX = 90;

/** Round values from `low` to `high`, which lie `pixels` apart, each with its text. */
function ticks(low, high, pixels) {
  const least = ((high - low) * SPACING_PX) / pixels;
  if (!(least > 0 && least < Infinity)) return [];
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= least);
  const decimals = Math.max(0, -Math.floor(Math.log10(step) + 1e-9));
  const found = [];
  for (let index = Math.ceil(low / step); index * step <= high; index++) {
    found.push({ value: index * step, digits: Math.abs(index * step).toFixed(decimals) });
  }
  return found;
}

export function gridLayer(map, onGlobe) {
  const label = ({ value, digits }, [plus, minus]) =>
    onGlobe ? `${digits}° ${value < 0 ? minus : plus}` : `${value < 0 ? "−" : ""}${digits} km`;

  const paint = (context, size) => {
    const bounds = map.getBounds();
    context.strokeStyle = token("map-grid");
    context.fillStyle = token("muted");
    context.font = `10px ${token("font")}`;
    for (const tick of ticks(bounds.getWest(), bounds.getEast(), size.x)) {
      const x = Math.round(map.latLngToContainerPoint([bounds.getSouth(), tick.value]).x) + 0.5;
      context.strokeRect(x, -1, 0, size.y + 2);
      if (x < size.x - 50) context.fillText(label(tick, "EW"), x + 4, size.y - 5);
    }
    context.textAlign = "right";
    for (const tick of ticks(bounds.getSouth(), bounds.getNorth(), size.y)) {
      const y = Math.round(map.latLngToContainerPoint([tick.value, bounds.getWest()]).y) + 0.5;
      context.strokeRect(-1, y, size.x + 2, 0);
      if (y > 55 && y < size.y - 20) context.fillText(label(tick, "NS"), size.x - 5, y - 4);
    }
  };

  // Under the tiles, so it shows exactly where they are off, missing or still loading.
  map.createPane("grid").style.zIndex = 100;
  return new CanvasLayer("grid", paint, { pane: "grid" });
}
