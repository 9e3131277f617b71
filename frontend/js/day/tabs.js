/** Switches the side panel. A day that has ended has only its rides and its log. */

import { byId } from "../lib/dom.js";

export function mountTabs(list, store) {
  const tabs = [...list.querySelectorAll("[role=tab]")];
  for (const tab of tabs) tab.addEventListener("click", () => store.set({ side: tab.dataset.side }));

  list.addEventListener("keydown", ({ key, target }) => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
    if (!step) return;
    const shown = tabs.filter((tab) => tab.offsetParent);
    const next = shown.at((shown.indexOf(target) + step) % shown.length);
    next.focus();
    next.click();
  });

  store.watch(["side"], () => {
    for (const tab of tabs) {
      const shown = tab.dataset.side === store.side;
      tab.setAttribute("aria-selected", shown);
      tab.tabIndex = shown ? 0 : -1;
      byId(tab.getAttribute("aria-controls")).hidden = !shown;
    }
  });
  store.watch(["row"], () => {
    if (store.row.ended_at && ["book", "report"].includes(store.side)) store.set({ side: "rides" });
  });
}
