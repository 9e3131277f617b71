/** What all rows of tabs do. */

import { byId } from "./dom.js";

const tabsOf = (list) => [...list.querySelectorAll("[role=tab]")];

/** Left and right go round the tabs that are in sight. */
export function stepWithArrows(list) {
  list.addEventListener("keydown", ({ key, target }) => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
    if (!step) return;
    const tabs = tabsOf(list).filter((tab) => tab.offsetParent);
    const next = tabs.at((tabs.indexOf(target) + step) % tabs.length);
    next.focus();
    next.click();
  });
}

export function markTab(tab, isChosen) {
  tab.setAttribute("aria-selected", isChosen);
  tab.tabIndex = isChosen ? 0 : -1;
}

/** Tabs that each show a panel of their own. The store's `side` is the `data-side` of the chosen one. */
export function mountPanelTabs(list, store) {
  function show() {
    for (const tab of tabsOf(list)) {
      const isChosen = tab.dataset.side === store.side;
      markTab(tab, isChosen);
      byId(tab.getAttribute("aria-controls")).hidden = !isChosen;
    }
  }
  for (const tab of tabsOf(list)) tab.addEventListener("click", () => store.set({ side: tab.dataset.side }));
  stepWithArrows(list);
  store.watch(["side"], show);
  show();
}
