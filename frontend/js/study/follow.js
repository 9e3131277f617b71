/** Keeps the store's study up to date until it has ended, and then fetches its report. */

import { api } from "../lib/api.js";
import { isActive, keepAsking } from "../lib/runs.js";
import { forcingOf, reportFrom, routesFrom } from "./model.js";

export function follow(store, studyId) {
  return keepAsking(store, async () => {
    const study = await api.get(`studies/${studyId}/`);
    if (study.figures && !store.report) {
      const report = reportFrom(await api.get(`studies/${studyId}/report/`));
      store.set({ study, report, forcing: forcingOf(study.options) });
    }
    store.set({ study, trouble: null });
    if (study.run) store.set({ routes: routesFrom(await api.get(`runs/${study.run}/plan/details/`), store.report) });
    return isActive(study);
  });
}
