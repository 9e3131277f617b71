/** Says how the comparison stands, and offers what can be done with it. */

import { api } from "../lib/api.js";
import { ask } from "../lib/dialog.js";
import { announce, byId, el, fill } from "../lib/dom.js";
import { showOutcome } from "../lib/faults.js";
import { count, moment, number } from "../lib/format.js";
import { isActive, lacksRoads, limitsText, showNotices, statusLabel, troubleNotice } from "../lib/runs.js";
import { roughly } from "./words.js";

function summary({ options, roads, created_at: created }) {
  const { seeds, site_visits: visits } = options;
  return [
    moment(created),
    count(seeds, "seed"),
    `${limitsText(options)} a day`,
    visits != null && `${visits} ${visits === 1 ? "visit" : "visits"} to each site`,
    roads && "by road",
  ]
    .filter(Boolean)
    .join(" · ");
}

const tally = ({ days_done: done, days_planned: planned }) => `${number(done)} of ${count(planned, "day")}`;

/** [tone, headline, explanation] of each. */
function notices({ comparison, trouble }) {
  if (trouble) return [troubleNotice(trouble, "comparison")];
  const { status, error, warnings, scenario_changed: changed } = comparison;
  return [
    status === "failed" && ["error", `The comparison failed after ${tally(comparison)}.`, error],
    status === "stopped" && ["", `The comparison was stopped after ${tally(comparison)}.`, ""],
    changed && ["", "The scenario has changed since this comparison began.", "The figures are of the older tables."],
    ...warnings.map((warning) => ["warning", "", warning]),
  ];
}

function activity(comparison) {
  const { status, phase, days_done: done, days_planned: planned, elapsed_s: elapsed } = comparison;
  if (status === "queued") return `${tally(comparison)} done. Waiting for a free worker; it goes on by itself.`;
  if (lacksRoads(comparison)) return "Fetching the road distances. The days follow by themselves.";
  if (phase === "compiling") return "The solver is compiling, which takes about a minute on the first start.";
  // The first day also loads the solver, so it tells little of the pace.
  const left = done > 2 ? `, ${roughly(((planned - done) * elapsed) / done)} to go` : "";
  return `${tally(comparison)} done${left}. You can leave this page.`;
}

function mountActions(path) {
  byId("stop").addEventListener("click", () => showOutcome(byId("action-error"), api.post(`${path}stop/`)));
  byId("delete").addEventListener("click", () =>
    ask({
      title: "Delete this comparison?",
      body: el("p", {}, "Its results go with it. The scenario stays."),
      confirm: "Delete",
      danger: true,
      act: () => api.delete(path).then(() => location.assign(byId("comparisons").href)),
    }),
  );
}

export function mountState(store, path) {
  mountActions(path);

  store.watch(["comparison", "trouble"], () => showNotices(byId("comparison-notices"), ...notices(store)));

  store.watch(["comparison"], () => {
    const { comparison } = store;
    announce(byId("comparison-status"), statusLabel(comparison));
    fill(byId("comparison-summary"), summary(comparison));
    fill(byId("activity"), activity(comparison));
    byId("progress").value = comparison.progress;
    byId("stop").hidden = byId("under-way").hidden = !isActive(comparison);
    byId("delete").hidden = isActive(comparison);
  });
}
