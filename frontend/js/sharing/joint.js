/** A guest's page of a joint scenario. */

import { api, pages } from "../lib/api.js";
import { ask, field } from "../lib/dialog.js";
import { byId, el, fill } from "../lib/dom.js";
import { faultTable, showError } from "../lib/faults.js";
import { count, moment, number } from "../lib/format.js";
import { LARGEST_PAGE } from "../lib/pager.js";
import { statusLabel } from "../lib/runs.js";
import { createStore } from "../lib/store.js";
import { mountMap, placesFrom } from "../scenario/map-view.js";
import { entry, mountList } from "../team/list.js";
import { mountSharedTable } from "./shared-table.js";

const CHOICE_HINT = "All its depots, vehicles and requests count as your company's. No other team sees them.";

const { jointId, scenarioId } = byId("main").dataset;
const path = `joint/${jointId}/`;
const store = createStore({ joint: null, places: null, pointed: null, chosen: null });
const report = (error) => showError(byId("page-error"), error);

async function refresh() {
  const [joint, found] = await Promise.all([api.get(path), api.get(`${path}places/`)]);
  store.set({ joint, places: placesFrom(found), pointed: null, chosen: null });
}

function ownData({ own_scenario: id, own_scenario_name: name, faults }) {
  if (id === null)
    return el("p", { class: "notice warning" }, "Studies wait for your data. Import it as a scenario, then choose it.");
  const link = el("a", { href: pages.scenario(id) }, name);
  return [
    el("p", {}, "Studies take your depots, vehicles and requests from ", link, ". Edit them there."),
    faults.length > 0 &&
      el("p", { class: "notice error" }, "It does not fit the shared tables, so no study can start."),
    faults.length > 0 && faultTable(faults),
  ];
}

async function choose() {
  const { results } = await api.get("scenarios/", { page_size: LARGEST_PAGE });
  const options = results.map(({ id, name }) =>
    el("option", { value: id, selected: id === store.joint.own_scenario }, name),
  );
  const select = el("select", {}, options, el("option", { value: "" }, "None"));
  const act = () => api.patch(path, { own_scenario: select.value || null });
  const body = field("Scenario", select, CHOICE_HINT);
  if (await ask({ title: "Choose your data", body, confirm: "Choose", act })) await refresh();
}

function adopt() {
  const { own_scenario: id, own_scenario_name: name, company } = store.joint;
  const text =
    `The shared sites, chargers and settings replace those of “${name}”, so that you can plan with them yourself. ` +
    `Its depots and requests get the company ${company}.`;
  const act = () => api.post(`${path}adopt/`).then(() => location.assign(pages.scenario(id)));
  ask({ title: "Copy the shared tables?", body: el("p", {}, text), confirm: "Replace", danger: true, act });
}

function leave() {
  const text = "You lose the shared tables and the reports. Your own scenario and its plans stay.";
  const act = () => api.delete(path).then(() => location.assign("/"));
  ask({ title: "Leave the joint scenario?", body: el("p", {}, text), confirm: "Leave", danger: true, act });
}

function studyEntry(study) {
  const { id, figures, run } = study;
  const details = [
    moment(study.created_at),
    figures && `${count(figures.opened, "new site")} · cost ${number(figures.cost, 2)}`,
    study.scenario_changed && "tables changed since",
  ];
  return entry(
    el("a", { href: pages.study(id) }, `Study ${id}`),
    details.filter(Boolean).join(" · "),
    run ? el("a", { class: "button", href: pages.run(run) }, "Your routes") : statusLabel(study),
  );
}

store.watch(["joint"], () => {
  fill(byId("own"), ownData(store.joint));
  byId("adopt").hidden = store.joint.own_scenario === null;
});
mountMap(byId("map"), store, (chosen) => store.set({ chosen }));
mountList(byId("studies"), "studies/", studyEntry, { scenario: scenarioId });
for (const panel of document.querySelectorAll("[data-table]"))
  mountSharedTable(panel, `${path}tables/${panel.dataset.table}/`, report);

byId("choose").addEventListener("click", () => choose().catch(report));
byId("adopt").addEventListener("click", adopt);
byId("leave").addEventListener("click", leave);
refresh().catch(report);
