/** Makes a map fit for paper. A browser prints at once, with no time for new tiles or for the next frame's painting. */

import { useInkOnPaper } from "../lib/theme.js";

const PAPER_PX = { width: 690, height: 440 };

/** While it is printed, the map keeps its pixels and is scaled as a whole, so that what is loaded is enough. */
export function prepareForPrint(map) {
  const { style } = map.getContainer();
  const repaint = (onPaper) => {
    useInkOnPaper(onPaper);
    map.eachLayer((layer) => layer.repaint?.());
  };
  addEventListener("beforeprint", () => {
    const { x, y } = map.getSize();
    const zoom = Math.min(PAPER_PX.width / x, PAPER_PX.height / y);
    Object.assign(style, { flex: "none", width: `${x}px`, height: `${y}px`, zoom });
    repaint(true);
  });
  addEventListener("afterprint", () => {
    Object.assign(style, { flex: "", width: "", height: "", zoom: "" });
    repaint(false);
  });
}
