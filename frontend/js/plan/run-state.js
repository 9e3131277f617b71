/** Says how the run stands, and offers what can be done with it. */

import { api, pages } from "../lib/api.js";
import { announce, byId, fill } from "../lib/dom.js";
import { showError, showOutcome } from "../lib/faults.js";
import { count, duration, number } from "../lib/format.js";
import { isActive, lacksRoads, showNotices, statusLabel, troubleNotice } from "../lib/runs.js";

const seconds = (value) => (value < 120 ? `${number(value, value < 10 ? 1 : 0)} s` : duration(value / 60));

function summary({ options, searches, elapsed_s: elapsed, iterations, status }) {
  const limit = status === "running" && options.time_limit_s ? ` of ${seconds(options.time_limit_s)}` : "";
  const effort = iterations > 0 ? [seconds(elapsed) + limit, count(iterations, "iteration")] : [];
  const method = (options.method ?? "default") === "default" ? [] : [`method: ${options.method}`];
  return [
    `Charging: ${options.charging}`,
    ...method,
    ...(searches > 1 ? [`best of ${searches} searches`] : []),
    ...effort,
  ].join(" · ");
}

/** [tone, headline, explanation], or null when there is nothing to say. */
function noticeOf({ run, trouble }) {
  if (trouble) return troubleNotice(trouble, "run");
  if (run.status === "failed") {
    return [
      "error",
      "The run failed.",
      `${run.error} ${run.figures ? "This is the best plan that it had found." : ""}`,
    ];
  }
  if (run.error) return ["", "This is the best plan of the other searches.", run.error];
  if (run.scenario_changed)
    return [
      "",
      "The scenario has changed since this run began.",
      "Re-plan or solve it again for a plan of the current tables.",
    ];
  return null;
}

/** Why there is no route to list. */
function absenceOf(run) {
  if (run.figures)
    return run.figures.unserved
      ? "No request can be served. The reasons are above."
      : "There are no requests to serve.";
  if (run.status === "queued") return "Waiting for a free worker. The search starts by itself.";
  if (run.status === "running" && lacksRoads(run))
    return "Fetching the road distances. The search follows by itself, with its whole time limit.";
  if (run.phase === "compiling")
    return "The solver is compiling, which takes about a minute, once for deliveries and once for rides. The search follows by itself, with its whole time limit.";
  if (run.status === "running") return "Looking for a first plan…";
  return `The run ${run.status === "stopped" ? "was stopped" : "ended"} before it had a plan.`;
}

/** Straight lines never stand in for roads by themselves, but the person may ask for them. */
function mountWithoutRoads(store) {
  const button = byId("without-roads");
  button.addEventListener("click", async () => {
    const { scenario, options, searches } = store.run;
    button.disabled = true;
    try {
      const run = await api.post(`scenarios/${scenario}/runs/`, { ...options, searches, roads: false });
      location.assign(pages.run(run.id));
    } catch (error) {
      showError(byId("stop-error"), error);
    }
    button.disabled = false;
  });
  // In the place of a re-plan it would drop the earlier plan and its locks.
  store.watch(
    ["run"],
    () => (button.hidden = !(store.run.status === "failed" && lacksRoads(store.run) && !store.run.origin)),
  );
}

export function mountRunState(store, runId) {
  mountWithoutRoads(store);
  const stop = byId("stop");
  const progress = byId("progress");

  stop.addEventListener("click", async () => {
    stop.disabled = true;
    stop.disabled = await showOutcome(byId("stop-error"), api.post(`runs/${runId}/stop/`));
  });

  store.watch(["run", "trouble"], () => showNotices(byId("run-notice"), noticeOf(store)));

  store.watch(["run"], () => {
    const { run, plan } = store;
    announce(byId("run-status"), statusLabel(run));
    fill(
      byId("run-summary"),
      summary(run),
      run.status === "stopped" && run.figures && " · the best plan so far is kept",
    );
    fill(byId("run-distances"), (run.distances ?? plan.distances)?.text);
    stop.hidden = progress.hidden = !isActive(run);
    if (run.stop_requested) stop.disabled = true;
    if (run.phase === "searching") progress.value = run.progress;
    else progress.removeAttribute("value");
    byId("download").hidden = !run.figures;
    byId("no-routes").hidden = plan.routes.length > 0;
    fill(byId("no-routes"), absenceOf(run));
  });
}
