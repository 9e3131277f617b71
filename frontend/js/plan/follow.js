/** Keeps the store's run and plan up to date until the run has ended. */

import { api } from "../lib/api.js";
import { pointerReleased } from "../lib/press.js";
import { isActive, keepAsking } from "../lib/runs.js";
import { planFrom, planToCome, successor } from "./model.js";
import { dayOf } from "./time-axis.js";

/** Views tell by `arriving` that the choice changed with the plan, and not by the person's hand, so nothing scrolls. */
function show(store, plan) {
  const day = plan.routes.length > 0 ? dayOf(plan) : null;
  const moved = store.day && store.time > store.day.from;
  const time = day && (moved ? Math.min(day.to, Math.max(day.from, store.time)) : day.from);
  const [chosen, pointed] = [store.chosen, store.pointed].map((item) => successor(item, plan));
  store.set({ arriving: true, plan, day, time, chosen, pointed });
  store.set({ arriving: false });
}

/** `early` may promise details that have been asked for already. */
export function follow(store, runId, early = null) {
  let version = 0;

  async function refresh() {
    const run = await api.get(`runs/${runId}/`);
    if (run.plan_version > version) {
      let details = await early;
      if (!details || details.plan_version < run.plan_version) details = await api.get(`runs/${runId}/plan/details/`);
      await pointerReleased();
      version = details.plan_version;
      show(store, planFrom(details, store.plan));
    } else if (!store.plan) {
      show(store, planToCome(await api.get(`scenarios/${run.scenario}/places/`)));
    }
    store.set({ run, trouble: null });
    return isActive(run);
  }

  return keepAsking(store, refresh);
}
