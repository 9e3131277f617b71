/** Starts a run. */

import { api, pages } from "../lib/api.js";
import { byId } from "../lib/dom.js";
import { showError } from "../lib/faults.js";
import { requireSaved } from "./drafts.js";

export const numberIn = (input) => (input.value === "" ? undefined : Number(input.value));

export const roadsIn = (select) => (select?.value === "false" ? false : undefined);

export function mountSolveForm(form, store, scenarioId, drafts) {
  const { time_limit_s: timeLimit, charging, method, roads, seed, threads, searches, solve } = form.elements;

  // The choice follows the scenario's setting until the person makes their own.
  let ownChoice = !charging.selectedOptions[0].defaultSelected;
  charging.addEventListener("change", () => (ownChoice = true));
  store.watch(["scenario"], () => {
    const policy = store.scenario.charging;
    if (![...charging.options].some(({ value }) => value === policy)) charging.add(new Option(policy, policy));
    if (!ownChoice) charging.value = policy;
  });

  // A faulty field cannot be shown while it is folded away.
  form.addEventListener("invalid", ({ target }) => target.closest("details")?.setAttribute("open", ""), true);

  async function start() {
    await requireSaved(drafts);
    const run = await api.post(`scenarios/${scenarioId}/runs/`, {
      time_limit_s: numberIn(timeLimit),
      charging: ownChoice ? charging.value : null,
      method: method.value,
      roads: roadsIn(roads),
      seed: numberIn(seed),
      threads: numberIn(threads),
      searches: numberIn(searches),
    });
    location.assign(pages.run(run.id));
  }

  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    solve.disabled = true;
    showError(byId("solve-error"), null);
    await start().catch((error) => {
      showError(byId("solve-error"), error);
      solve.disabled = false;
    });
  });
  addEventListener("pageshow", () => (solve.disabled = false));
}
