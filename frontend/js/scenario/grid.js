/** A page of a table as a grid of editable cells. */

import { el, fill } from "../lib/dom.js";
import { isText } from "./columns.js";
import { NEW } from "./drafts.js";
import { gridRow } from "./grid-row.js";

const WIDEST_CH = 34;

function heading(column, rows) {
  const node = el("th", { scope: "col", class: !isText(column) && "number" }, column);
  const longest = Math.max(column === "value" ? 12 : 5, ...rows.map((row) => row.cells[column]?.length ?? 0));
  node.style.minWidth = `${Math.min(WIDEST_CH, longest) + 5}ch`;
  return node;
}

export function renderGrid(grid, { table, columns, rows, drafts, actions }) {
  const all = drafts.of(table).has(NEW) ? [{ key: NEW, cells: {} }, ...rows] : rows;
  const last = table === "settings" ? "meaning" : el("span", { class: "unseen" }, "Actions");
  fill(
    grid,
    el(
      "thead",
      {},
      el(
        "tr",
        {},
        columns.map((column) => heading(column, rows)),
        el("th", { scope: "col", class: "rest" }, last),
      ),
    ),
    all.map((row) => gridRow({ table, columns, row, drafts, actions })),
  );
}

/** Up and down move within a column, as in a spreadsheet. */
export function onGridKey(event) {
  const way = { ArrowUp: "previousElementSibling", ArrowDown: "nextElementSibling" }[event.key];
  if (!way || !event.target.name) return;
  event.preventDefault();
  const input = event.target.closest("tbody")[way]?.querySelector(`[name="${CSS.escape(event.target.name)}"]`);
  input?.focus();
  input?.select();
}
