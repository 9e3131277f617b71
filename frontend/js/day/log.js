/** What has happened to the day, the newest first. */

import { byId, el, fill } from "../lib/dom.js";
import { clock } from "../lib/format.js";
import { pageOf, renderPager } from "../lib/pager.js";

const line = ({ at_min: at, kind, message }) =>
  el(
    "li",
    { class: "entry", "data-kind": kind },
    el("span", { class: "muted" }, clock(Math.floor(at))),
    el("p", {}, message),
  );

export function mountLog(root, store) {
  let page = 1;
  function render(toPage = page) {
    if (!store.plan) return;
    const entries = store.plan.log.toReversed();
    page = toPage;
    fill(root.querySelector("ol"), pageOf(entries, page).map(line));
    renderPager(byId("log-pager"), page, entries.length, render);
  }
  store.watch(["plan"], () => render());
}
