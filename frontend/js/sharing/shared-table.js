/** One of the host's tables, to read only. */

import { api } from "../lib/api.js";
import { el, fill } from "../lib/dom.js";
import { PAGE_SIZE, renderPager } from "../lib/pager.js";

export function mountSharedTable(panel, path, onError) {
  function show(page, { columns, count, results }) {
    // A setting without a value is left at its default.
    const given = results.filter(({ cells }) => cells.value !== "");
    const row = (cells) => el("tr", {}, cells);
    fill(
      panel.querySelector("table"),
      el("thead", {}, row(columns.map((column) => el("th", { scope: "col" }, column)))),
      el(
        "tbody",
        {},
        given.map(({ cells }) => row(columns.map((column) => el("td", {}, cells[column])))),
      ),
    );
    renderPager(panel.querySelector("[data-part=pager]"), page, count, load);
  }

  const load = (page) => api.get(path, { page, page_size: PAGE_SIZE }).then((found) => show(page, found), onError);
  load(1);
}
