/** The Scenario screen. */

import { api, canChange } from "../lib/api.js";
import { byId, el, fill } from "../lib/dom.js";
import { showError } from "../lib/faults.js";
import { mountSplitter } from "../lib/splitter.js";
import { createStore } from "../lib/store.js";
import { onDrop } from "../upload/drop.js";
import { mountTray } from "../upload/tray.js";
import { tableOf } from "./columns.js";
import { createDrafts } from "./drafts.js";
import { mountHeading } from "./heading.js";
import { mountMap, placesFrom } from "./map-view.js";
import { createMover } from "./moving.js";
import { mountNotices } from "./notices.js";
import { mountSolveForm } from "./solve-form.js";
import { mountStudyForm } from "./study-form.js";
import { mountTables } from "./tables.js";

const { scenarioId } = byId("main").dataset;
const store = createStore({ scenario: null, places: null, table: null, unsaved: [], pointed: null, chosen: null });
const drafts = createDrafts(scenarioId, () => store.set({ unsaved: drafts.unsaved() }));

async function refresh() {
  try {
    const [scenario, found] = await Promise.all(
      ["", "places/"].map((part) => api.get(`scenarios/${scenarioId}/${part}`)),
    );
    const places = placesFrom(found);
    const chosen = store.chosen && places[tableOf(store.chosen)].find(({ key }) => key === store.chosen.key);
    store.set({ scenario, places, chosen: chosen ?? null, pointed: null });
    showError(byId("page-error"), null);
  } catch (error) {
    showError(byId("page-error"), error);
  }
}

function changed() {
  // The list of runs listens, since it says which plans are of older tables.
  document.body.dispatchEvent(new Event("scenario-changed"));
  return refresh();
}

const tables = mountTables(store, scenarioId, drafts, changed);
mountHeading(store, scenarioId, drafts);
mountNotices(byId("notices"), store);
mountSolveForm(byId("solve"), store, scenarioId, drafts);
mountStudyForm(byId("studies"), scenarioId, drafts);
mountSplitter(byId("splitter"));
const move = createMover(store, scenarioId, drafts, () => changed().then(tables.reload));
const choose = (chosen) => {
  store.set({ chosen });
  if (chosen) tables.turnTo(chosen);
};
mountMap(byId("map"), store, choose, canChange() ? move : null);

const uploadDialog = byId("upload-dialog");
const paths = { preview: `scenarios/${scenarioId}/previews/`, save: `scenarios/${scenarioId}/uploads/` };
const tray = mountTray(uploadDialog, paths, () => {
  uploadDialog.close();
  // An upload gives rows new keys, which drafts would no longer match.
  drafts.clear();
  fill(byId("saved"), el("span", {}, "Tables replaced"));
  changed();
  tables.open(store.table);
});
byId("replace").addEventListener("click", () => uploadDialog.showModal());
onDrop((files) => {
  uploadDialog.showModal();
  tray.add(files);
});

addEventListener("beforeunload", (event) => drafts.unsaved().length > 0 && event.preventDefault());

refresh();
tables.open("requests");
