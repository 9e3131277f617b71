/** The row of tabs that picks a table. */

import { el, fill } from "../lib/dom.js";
import { number } from "../lib/format.js";
import { markTab, stepWithArrows } from "../lib/tabs.js";
import { TABLES } from "./columns.js";

export function mountTabs(list, store, open) {
  const names = Object.keys(TABLES);
  const tabs = names.map((name) =>
    el("button", {
      type: "button",
      role: "tab",
      id: `tab-${name}`,
      "aria-controls": "table-panel",
      onclick: () => open(name),
    }),
  );
  fill(list, tabs);
  stepWithArrows(list);

  store.watch(["scenario", "table", "unsaved"], () => {
    names.forEach((name, index) => {
      const rows = store.scenario?.counts[name];
      const tab = tabs[index];
      markTab(tab, name === store.table);
      fill(
        tab,
        TABLES[name].title,
        rows > 0 && el("span", { class: "tab-count" }, ` ${number(rows)}`),
        store.unsaved.includes(name) && el("span", { class: "tab-unsaved" }, " unsaved"),
      );
    });
  });
}
