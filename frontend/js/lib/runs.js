/** Following a run, a study or a comparison, and putting its state in words. */

import { announce, el } from "./dom.js";
import { count } from "./format.js";

const POLL_MS = 500;
const RETRY_MS = 2000;

export const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

export const isActive = (run) => run.status === "queued" || run.status === "running";

/** By road, a run has no `distances` until they are fetched, a study gets them in its first step, a comparison tells. */
export const lacksRoads = (job) => job.roads && (job.distances === null || job.steps_done === 0 || job.lacks_roads);

function statusText(run) {
  if (isActive(run) && run.stop_requested) return "Stopping";
  if (run.status === "running" && lacksRoads(run)) return "Fetching roads";
  if (run.status === "running") return run.phase === "compiling" ? "Compiling" : "Searching";
  return { queued: "Queued", finished: "Finished", stopped: "Stopped", failed: "Failed" }[run.status] ?? run.status;
}

export const statusLabel = (run) =>
  el("span", { class: `status ${run.status === "finished" ? "done" : run.status}` }, statusText(run));

/** Calls `refresh` for as long as it answers true. A call that fails becomes the store's `trouble`. */
export async function keepAsking(store, refresh) {
  for (;;) {
    const began = performance.now();
    try {
      if (!(await refresh())) return;
      // A large plan is slow to fetch and draw: leave the person most of the time.
      await pause(Math.min(RETRY_MS, Math.max(POLL_MS, 3 * (performance.now() - began))));
    } catch (error) {
      if (error.status === undefined) throw error;
      store.set({ trouble: error });
      if (error.status === 404) return;
      await pause(RETRY_MS);
    }
  }
}

/** [tone, headline, explanation] for the `trouble` in following a "run", a "study" or a "comparison". */
export function troubleNotice({ status }, noun) {
  if (status === 404) return ["error", `This ${noun} has been deleted.`, ""];
  if (status === 401)
    return ["warning", "You have been signed out.", "Reload the page to sign in again. The search goes on."];
  return ["warning", "The connection is lost.", "Trying again. What you see may be out of date."];
}

/** Shows [tone, headline, explanation] notices in a live region, or hides it. Those that are false are left out. */
export function showNotices(slot, ...notices) {
  const line = ([tone, headline, explanation]) =>
    el("p", { class: `notice ${tone}` }, el("strong", {}, headline), " ", explanation);
  const lines = notices.filter(Boolean).map(line);
  slot.hidden = lines.length === 0;
  announce(slot, el("div", { class: "stack" }, lines));
}

/** The limits of a job's searches, such as "2 s or 500 iterations". Blank if it has none. */
export const limitsText = ({ time_limit_s: seconds, iterations }) =>
  [seconds != null && `${seconds} s`, iterations != null && count(iterations, "iteration")]
    .filter(Boolean)
    .join(" or ");
