/** Switches the side panel of a plan of rides between its routes and its passengers. */

import { byId, fill } from "../lib/dom.js";
import { number } from "../lib/format.js";
import { mountPanelTabs } from "../lib/tabs.js";

export function mountSideTabs(list, store) {
  mountPanelTabs(list, store);
  store.watch(["plan"], () => {
    const { hasRides, routes, pickups } = store.plan;
    byId("main").classList.toggle("has-rides", hasRides);
    list.hidden = !hasRides;
    byId("routes-title").hidden = hasRides;
    for (const tab of list.children) {
      const { length } = tab.dataset.side === "routes" ? routes : pickups;
      fill(tab.querySelector(".tab-count"), length > 0 && ` ${number(length)}`);
    }
  });
}
