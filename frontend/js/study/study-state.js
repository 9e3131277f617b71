/** Says how the study stands, and offers what can be done with it. */

import { api, canChange, pages } from "../lib/api.js";
import { announce, byId, fill } from "../lib/dom.js";
import { showOutcome } from "../lib/faults.js";
import { count, number } from "../lib/format.js";
import { isActive, lacksRoads, limitsText, showNotices, statusLabel, troubleNotice } from "../lib/runs.js";

// With the year, since a printed report is kept.
const dates = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeStyle: "short" });

function summary({ options, created_at: created, distances }) {
  const limits = limitsText(options);
  return [dates.format(new Date(created)), limits && `${limits} a case`, distances?.text].filter(Boolean).join(" · ");
}

/** [tone, headline, explanation], or null when there is nothing to say. */
function noticeOf({ study, trouble }) {
  if (trouble) return troubleNotice(trouble, "study");
  if (study.status === "failed") return ["error", "The study failed.", study.error];
  if (study.status === "stopped")
    return ["", "The study was stopped.", "It has no report, as that needs every search."];
  const remedy = canChange()
    ? "Run it again for a report on the current tables."
    : "The report is of the older tables.";
  if (study.scenario_changed) return ["", "The scenario has changed since this study began.", remedy];
  return null;
}

function activity(study) {
  const { status, phase, steps_done: done, steps_planned: planned } = study;
  if (status === "queued") return "Waiting for a free worker. The study starts by itself.";
  if (lacksRoads(study)) return "Fetching the road distances. The searches follow by themselves.";
  if (phase === "compiling") return "The solver is compiling, which takes about a minute on the first start.";
  if (done === planned - 1) return "Comparing the plans and writing the report…";
  return `${number(done)} of ${count(planned - 1, "search", "searches")} done.`;
}

export function mountStudyState(store, studyId) {
  const stop = byId("stop");
  stop.addEventListener("click", async () => {
    stop.disabled = true;
    stop.disabled = await showOutcome(byId("action-error"), api.post(`studies/${studyId}/stop/`));
  });

  store.watch(["study", "trouble"], () => showNotices(byId("study-notice"), noticeOf(store)));

  store.watch(["study"], () => {
    const { study, report } = store;
    announce(byId("study-status"), statusLabel(study));
    fill(byId("study-summary"), summary(study));
    fill(byId("activity"), activity(study));
    byId("progress").value = study.progress;
    stop.hidden = byId("under-way").hidden = !isActive(study);
    byId("again").hidden = isActive(study);
    byId("report").hidden = byId("csv").hidden = byId("print").hidden = !report;
    byId("joint-plan").hidden = !study.run;
    if (study.run) byId("joint-plan").href = pages.run(study.run);
  });
}
