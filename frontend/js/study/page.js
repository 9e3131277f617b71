/** The Siting report screen. Its views never call each other: each reads and writes the one store. */

import { byId } from "../lib/dom.js";
import { createStore } from "../lib/store.js";
import { follow } from "./follow.js";
import { mountForcing } from "./forcing.js";
import { mountMap } from "./map-view.js";
import { mountSensitivity } from "./sensitivity.js";
import { mountShares } from "./shares.js";
import { mountSiteTable } from "./site-table.js";
import { mountStudyState } from "./study-state.js";
import { mountSummary } from "./summary.js";

const { studyId } = byId("main").dataset;

const store = createStore({
  study: null,
  trouble: null,
  report: null,
  routes: [],
  pointed: null,
  chosen: null,
  forcing: null,
});

// First, since it brings the report's panels into view, and the map must have its size.
mountStudyState(store, studyId);
mountSummary(store);
mountMap(byId("map"), store);
mountSiteTable(byId("sites"), store);
mountForcing(store);
mountShares(store);
mountSensitivity(byId("sensitivity"), store);

byId("print").addEventListener("click", () => print());

follow(store, studyId);
