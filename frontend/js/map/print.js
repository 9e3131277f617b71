/** Makes a map fit for paper. A browser prints at once, with no time for new tiles or for the next frame's painting. */

import { useInkOnPaper } from "../lib/theme.js";
import { CanvasLayer } from "./canvas-layer.js";

const PAPER_PX = { width: 680, height: 520 };

/** While it is printed, the map keeps its pixels and is scaled as a whole, so that what is loaded is enough. */
export function prepareForPrint(map) {
  const { style } = map.getContainer();
  addEventListener("beforeprint", () => {
    const { x, y } = map.getSize();
    const zoom = Math.min(PAPER_PX.width / x, PAPER_PX.height / y);
    Object.assign(style, { flex: "none", width: `${x}px`, height: `${y}px`, zoom });
    useInkOnPaper(true);
    // Another density makes each canvas anew. One that is only cleared prints on white, and hides the tiles under it.
    map.eachLayer((layer) => layer instanceof CanvasLayer && layer.repaint(devicePixelRatio + 2));
  });
  addEventListener("afterprint", () => {
    Object.assign(style, { flex: "", width: "", height: "", zoom: "" });
    useInkOnPaper(false);
  });
}
