/** How a run's state is put in words. */

import { el } from "./dom.js";

export const isActive = (run) => run.status === "queued" || run.status === "running";

function statusText(run) {
  if (isActive(run) && run.stop_requested) return "Stopping";
  if (run.status === "running") return run.phase === "compiling" ? "Compiling" : "Searching";
  return { queued: "Queued", finished: "Finished", stopped: "Stopped", failed: "Failed" }[run.status] ?? run.status;
}

export const statusLabel = (run) =>
  el("span", { class: `status ${run.status === "finished" ? "done" : run.status}` }, statusText(run));
