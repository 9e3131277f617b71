/** Switches the side panel of a plan of rides between its routes and its passengers. */

import { byId, fill } from "../lib/dom.js";
import { number } from "../lib/format.js";

export function mountSideTabs(list, store) {
  const tabs = [...list.querySelectorAll("[role=tab]")];
  for (const tab of tabs) tab.addEventListener("click", () => store.set({ side: tab.dataset.side }));

  list.addEventListener("keydown", ({ key, target }) => {
    if (key !== "ArrowLeft" && key !== "ArrowRight") return;
    const other = tabs.find((tab) => tab !== target);
    other.focus();
    other.click();
  });

  store.watch(["plan", "side"], () => {
    const { hasRides, routes, pickups } = store.plan;
    byId("main").classList.toggle("has-rides", hasRides);
    list.hidden = !hasRides;
    byId("routes-title").hidden = hasRides;
    for (const tab of tabs) {
      const shown = tab.dataset.side === store.side;
      const { length } = tab.dataset.side === "routes" ? routes : pickups;
      tab.setAttribute("aria-selected", shown);
      tab.tabIndex = shown ? 0 : -1;
      byId(tab.getAttribute("aria-controls")).hidden = !shown;
      fill(tab.querySelector(".tab-count"), length > 0 && ` ${number(length)}`);
    }
  });
}
