/** The person's scenarios, each with its latest result. */

import { api, pages } from "../lib/api.js";
import { ask } from "../lib/dialog.js";
import { byId, el, fill, iconButton, keepingFocus } from "../lib/dom.js";
import { showError } from "../lib/faults.js";
import { count, km, moment, number } from "../lib/format.js";
import { PAGE_SIZE, lastPage, renderPager } from "../lib/pager.js";
import { isActive, statusLabel } from "../lib/runs.js";

const POLL_MS = 2000;

function result(run) {
  if (!run) return el("span", { class: "muted" }, "Not solved yet");
  const { figures } = run;
  return el(
    "a",
    { class: "result", href: pages.run(run.id), "data-key": `run-${run.id}` },
    statusLabel(run),
    figures &&
      el("span", {}, `${count(figures.vehicles, "vehicle")} · ${km(figures.km)} · cost ${number(figures.cost, 2)}`),
    figures?.unserved > 0 && el("span", { class: "short" }, `${number(figures.unserved)} not served`),
    run.scenario_changed && el("span", { class: "muted" }, "Tables changed since"),
  );
}

function row(scenario, onDelete) {
  const { id, name, counts } = scenario;
  const size = [count(counts.requests, "request"), count(counts.depots, "depot"), count(counts.sites, "charging site")];
  return el(
    "li",
    { class: "scenario" },
    el(
      "div",
      {},
      el("a", { class: "scenario-name clip", href: pages.scenario(id), "data-key": `scenario-${id}` }, name),
      el("p", { class: "muted" }, size.join(" · ")),
    ),
    result(scenario.latest_run),
    el("time", { class: "muted", datetime: scenario.updated_at, title: "Last changed" }, moment(scenario.updated_at)),
    iconButton("trash", `Delete ${name}`, onDelete),
  );
}

export function mountList() {
  const list = byId("scenarios");
  let shown = { page: 1, count: 0, isUnderWay: false };
  let timer;

  async function remove({ id, name }) {
    const done = await ask({
      title: `Delete “${name}”?`,
      body: el("p", {}, "Its tables and all its plans will be deleted. This cannot be undone."),
      confirm: "Delete",
      danger: true,
      act: () => api.delete(`scenarios/${id}/`),
    });
    if (done) await load(Math.min(shown.page, lastPage(shown.count - 1)));
  }

  async function load(page) {
    clearTimeout(timer);
    try {
      const { count: total, results } = await api.get("scenarios/", { page, page_size: PAGE_SIZE });
      shown = { page, count: total, isUnderWay: results.some(({ latest_run: run }) => run && isActive(run)) };
      keepingFocus(list, () =>
        fill(
          list,
          results.map((scenario) => row(scenario, () => remove(scenario))),
        ),
      );
      byId("no-scenarios").hidden = total > 0;
      renderPager(byId("pager"), page, total, load);
      showError(byId("list-error"), null);
    } catch (error) {
      showError(byId("list-error"), error);
    }
    clearTimeout(timer); // of another call that has ended meanwhile
    if (shown.isUnderWay) timer = setTimeout(load, POLL_MS, shown.page);
  }

  // Also when Back brings the page out of the browser's cache.
  addEventListener("pageshow", () => load(shown.page));
}
