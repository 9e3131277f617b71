/** The scenario's name, renaming it and copying it. */

import { api, pages } from "../lib/api.js";
import { ask, field } from "../lib/dialog.js";
import { byId, el, fill } from "../lib/dom.js";
import { requireSaved } from "./drafts.js";

export function mountHeading(store, scenarioId, drafts) {
  store.watch(["scenario"], () => {
    const { name } = store.scenario;
    for (const node of document.querySelectorAll("[data-scenario-name]")) fill(node, name);
    document.title = `${name} · Voltplan`;
  });

  byId("rename").addEventListener("click", () => {
    const input = el("input", { required: true, value: document.querySelector("h1").textContent });
    const act = async () => store.set({ scenario: await api.patch(`scenarios/${scenarioId}/`, { name: input.value }) });
    ask({ title: "Rename the scenario", body: field("Name", input), confirm: "Rename", act });
    input.select();
  });

  byId("copy").addEventListener("click", () => {
    const input = el("input", { required: true, value: `${document.querySelector("h1").textContent} (copy)` });
    async function act() {
      await requireSaved(drafts);
      location.assign(pages.scenario((await api.post(`scenarios/${scenarioId}/copies/`, { name: input.value })).id));
    }
    const body = field("Name", input, "The copy has the same tables and settings, and no runs.");
    ask({ title: "Copy the scenario", body, confirm: "Make the copy", act });
    input.select();
  });
}
