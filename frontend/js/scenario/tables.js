/** The panel of tables: which table and page are shown, and what can be done to their rows. */

import { api } from "../lib/api.js";
import { ask } from "../lib/dialog.js";
import { byId, el, fill, markOnly, reveal } from "../lib/dom.js";
import { showError } from "../lib/faults.js";
import { PAGE_SIZE, lastPage, renderPager } from "../lib/pager.js";
import { askForColumn } from "./add-column.js";
import { TABLES, tableOf } from "./columns.js";
import { NEW } from "./drafts.js";
import { onGridKey, renderGrid } from "./grid.js";
import { mountTabs } from "./tabs.js";

const TYPING_PAUSE_MS = 200;

/** `changed()` is called after each change that the server has accepted. */
export function mountTables(store, scenarioId, drafts, changed) {
  const grid = byId("grid");
  const scroller = byId("grid-scroller");
  const search = byId("search");
  const addedColumns = Object.fromEntries(Object.keys(TABLES).map((name) => [name, []]));
  let shown = null;
  let latestCall = 0;
  // A button that is pressed while a tab opens means that tab's table, which is not shown yet.
  let opening = null;

  const pathOf = (table) => `scenarios/${scenarioId}/tables/${table}/`;
  const rowNode = (key) => grid.querySelector(`[data-row="${CSS.escape(key)}"]`);
  const nodeOf = (place) => (place && shown?.table === tableOf(place) ? rowNode(place.key) : null);
  const placeAt = (node) =>
    store.places?.[shown.table]?.find(({ key }) => key === node.closest("tbody")?.dataset.row) ?? null;
  const columns = () => [...new Set([...shown.columns, ...addedColumns[shown.table]])];
  const unusedColumns = () => shown.unused_columns.filter((name) => !columns().includes(name));
  const bringUp = (node) => reveal(scroller, node, grid.tHead.offsetHeight);

  function mark() {
    markOnly(grid, "pointed", nodeOf(store.pointed));
    markOnly(grid, "chosen", nodeOf(store.chosen));
  }

  function render() {
    const { table, results, count, page } = shown;
    renderGrid(grid, { table, columns: columns(), rows: results, drafts, actions });
    byId("table-panel").setAttribute("aria-labelledby", `tab-${table}`);
    byId("add-row").hidden = table === "settings";
    byId("add-column").hidden = table === "settings" || unusedColumns().length === 0;
    byId("no-rows").hidden = count > 0 || drafts.of(table).has(NEW);
    fill(byId("no-rows"), search.value ? `No row contains “${search.value}”.` : TABLES[table].empty);
    renderPager(byId("pager"), page, count, (to) => load(table, to));
    mark();
  }

  async function load(table, page = 1) {
    const call = ++latestCall;
    store.set({ table });
    try {
      await drafts.settled();
      const answer = await api.get(pathOf(table), { page, page_size: PAGE_SIZE, search: search.value.trim() });
      if (call !== latestCall) return;
      if (shown?.table !== table || shown.page !== page) scroller.scrollTo(0, 0);
      shown = { ...answer, page };
      showError(byId("table-error"), null);
      render();
    } catch (error) {
      showError(byId("table-error"), error);
    }
  }

  function open(table, page) {
    search.value = "";
    return (opening = load(table, page));
  }

  const actions = {
    async saved(row, isNew) {
      const { table } = shown;
      fill(byId("saved"), el("span", {}, isNew ? "Row added" : "Saved"));
      await changed();
      if (!isNew) return;
      await open(table, lastPage(store.scenario.counts[table]));
      rowNode(row.key)?.querySelector("input").focus();
    },

    async remove({ key }, title) {
      const { table, page, count } = shown;
      const act = () => api.delete(`${pathOf(table)}${encodeURIComponent(key)}/`);
      const body = el("p", {}, "Plans that were made earlier keep it.");
      if (!(await ask({ title: `Delete “${title}” from ${table}?`, body, confirm: "Delete", danger: true, act })))
        return;
      drafts.discard(table, key);
      await Promise.all([changed(), load(table, Math.min(page, lastPage(count - 1)))]);
      scroller.focus();
    },

    dismiss() {
      render();
      byId("add-row").focus();
    },
  };

  mountTabs(byId("tabs"), store, open);

  let typing;
  search.addEventListener("input", () => {
    clearTimeout(typing);
    typing = setTimeout(() => load(store.table), TYPING_PAUSE_MS);
  });
  byId("add-row").addEventListener("click", async () => {
    await Promise.all([opening, drafts.settled()]);
    drafts.open(shown.table, NEW);
    render();
    rowNode(NEW).querySelector("input").focus();
  });
  byId("add-column").addEventListener("click", async () => {
    await opening;
    const column = await askForColumn(shown.table, unusedColumns());
    if (!column) return;
    addedColumns[shown.table].push(column);
    render();
    grid.querySelector(`[name="${CSS.escape(column)}"]`)?.focus();
  });

  grid.addEventListener("keydown", onGridKey);
  grid.addEventListener("pointerover", ({ target }) => store.set({ pointed: placeAt(target) }));
  grid.addEventListener("pointerleave", () => store.set({ pointed: null }));
  grid.addEventListener("focusin", ({ target }) => store.set({ chosen: placeAt(target) }));
  store.watch(["pointed", "chosen"], mark);

  return {
    open,

    reload: () => shown && load(store.table, store.table === shown.table ? shown.page : 1),

    /** Turns to a place's row. Places come in the order of their tables. */
    async turnTo(place) {
      const table = tableOf(place);
      if (store.table !== table || !nodeOf(place)) await open(table, lastPage(store.places[table].indexOf(place) + 1));
      bringUp(nodeOf(place));
    },
  };
}
