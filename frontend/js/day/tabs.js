/** Switches the side panel. A day that has ended has only its rides and its log. */

import { mountPanelTabs } from "../lib/tabs.js";

export function mountTabs(list, store) {
  mountPanelTabs(list, store);
  store.watch(["row"], () => {
    if (store.row.ended_at && ["book", "report"].includes(store.side)) store.set({ side: "rides" });
  });
}
