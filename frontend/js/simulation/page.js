/** The Comparison screen. */

import { api } from "../lib/api.js";
import { byId } from "../lib/dom.js";
import { isActive, keepAsking } from "../lib/runs.js";
import { createStore } from "../lib/store.js";
import { mountResults } from "./results.js";
import { mountState } from "./state.js";

const path = `comparisons/${byId("main").dataset.comparisonId}/`;
const store = createStore({ comparison: null, results: null, trouble: null });

mountState(store, path);
mountResults(byId("results"), store);

keepAsking(store, async () => {
  const comparison = await api.get(path);
  const isNews = comparison.days_done !== store.comparison?.days_done;
  store.set({ comparison, results: isNews ? await api.get(`${path}results/`) : store.results, trouble: null });
  return isActive(comparison);
});
