/** A paged list such as that of members or tokens, in the markup of templates/accounts/list.html. */

import { api } from "../lib/api.js";
import { ask } from "../lib/dialog.js";
import { el, fill, keepingFocus } from "../lib/dom.js";
import { showError } from "../lib/faults.js";
import { PAGE_SIZE, renderPager } from "../lib/pager.js";

export const entry = (title, details, ...controls) =>
  el(
    "li",
    {},
    el("div", {}, el("strong", {}, title), el("p", { class: "muted" }, details)),
    el("div", { class: "row" }, controls),
  );

/** A button whose name says what it acts on, since each entry has one of the same text. */
export const entryButton = (text, subject, key, onclick) =>
  el(
    "button",
    { type: "button", class: "button", "aria-label": `${text}: ${subject}`, "data-key": key, onclick },
    text,
  );

/** Shows the list at `path`, each item as `render` makes it. */
export function mountList(panel, path, render, query = {}) {
  const [list, errorSlot, pager] = ["ul", "[data-part=error]", "[data-part=pager]"].map((part) =>
    panel.querySelector(part),
  );
  let shown = 1;

  async function load(page = shown) {
    try {
      const { count, results } = await api.get(path, { ...query, page, page_size: PAGE_SIZE });
      shown = page;
      keepingFocus(list, () => fill(list, results.map(render)));
      panel.querySelector(".empty").hidden = count > 0;
      renderPager(pager, page, count, load);
      showError(errorSlot, null);
    } catch (error) {
      showError(errorSlot, error);
    }
  }

  /** Asks, deletes the item, and leaves the keyboard at the head of the list. */
  async function remove({ id }, { title, text, confirm }) {
    const act = () => api.delete(`${path}${id}/`);
    if (!(await ask({ title, body: el("p", {}, text), confirm, danger: true, act }))) return;
    await load(list.children.length > 1 ? shown : Math.max(1, shown - 1));
    panel.querySelector("h2").focus();
  }

  load();
  return { load, remove };
}
