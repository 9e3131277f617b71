/** The scenario's name, and renaming it. */

import { api } from "../lib/api.js";
import { ask, field } from "../lib/dialog.js";
import { byId, el, fill } from "../lib/dom.js";

export function mountHeading(store, scenarioId) {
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
}
