/** The Plan screen. Its views never call each other: each reads and writes the one store. */

import { byId } from "../lib/dom.js";
import { mountSplitter } from "../lib/splitter.js";
import { createStore } from "../lib/store.js";
import { mountFigures } from "./figures.js";
import { follow } from "./follow.js";
import { firstDetails } from "./head-start.js";
import { mountLocks } from "./locks.js";
import { mountMap } from "./map-view.js";
import { mountMoving } from "./moving.js";
import { mountOrigin } from "./origin.js";
import { mountPassengerList } from "./passenger-list.js";
import { mountReplanning } from "./replanning.js";
import { mountRouteList } from "./route-list.js";
import { mountRunState } from "./run-state.js";
import { mountSideTabs } from "./side-tabs.js";
import { mountSiteTable } from "./site-table.js";
import { mountTimeAxis } from "./time-axis.js";
import { mountTimeline } from "./timeline.js";
import { mountWarnings } from "./warnings.js";

const { runId } = byId("main").dataset;

const store = createStore({
  run: null,
  trouble: null,
  plan: null,
  arriving: false,
  pointed: null,
  chosen: null,
  side: "routes",
  day: null,
  time: null,
  locked: new Set(),
});

mountRunState(store, runId);
mountFigures(byId("figures"), store);
mountWarnings(store);
mountOrigin(byId("origin"), store);
mountLocks(store);
mountMoving(byId("move"), store);
mountReplanning(byId("replan"), store);
// The tabs and forms come first, since a list must have its size before it can scroll to the choice.
mountSideTabs(byId("side-tabs"), store);
mountPassengerList(byId("passengers"), store);
mountRouteList(byId("routes"), store);
mountSiteTable(byId("sites"), store);
mountTimeline(byId("timeline"), store);
mountTimeAxis(store);
mountMap(byId("map"), store);
mountSplitter(byId("splitter"));

addEventListener("keydown", ({ key }) => key === "Escape" && store.set({ chosen: null }));

follow(store, runId, firstDetails);
