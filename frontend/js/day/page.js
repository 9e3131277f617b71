/** The live board. `row` is the day's clock and version, `plan` its details, and `day` the span of the time axis. */

import { byId } from "../lib/dom.js";
import { mountSplitter } from "../lib/splitter.js";
import { createStore } from "../lib/store.js";
import { mountTimeAxis } from "../plan/time-axis.js";
import { mountTimeline } from "../plan/timeline.js";
import { mountAlerts } from "./alerts.js";
import { mountBooking } from "./booking.js";
import { follow } from "./follow.js";
import { mountHeading } from "./heading.js";
import { mountLog } from "./log.js";
import { mountBoardMap } from "./map-view.js";
import { mountReport } from "./report.js";
import { mountRides } from "./rides.js";
import { mountTabs } from "./tabs.js";

const store = createStore({
  row: null,
  trouble: null,
  plan: null,
  arriving: false,
  pointed: null,
  chosen: null,
  day: null,
  time: null,
  side: "book",
  aim: "pickup",
  pins: {},
});

const calls = follow(store, byId("main").dataset.dayId);
mountHeading(store, calls);
mountTabs(byId("side-tabs"), store);
const desk = mountBooking(byId("booking"), store, calls);
mountAlerts(byId("alerts"), store, calls, desk);
mountReport(byId("report"), store, calls);
mountRides(byId("rides-panel"), store, calls);
mountLog(byId("log-panel"), store);
mountTimeline(byId("timeline"), store);
mountTimeAxis(store);
mountBoardMap(byId("map"), store, desk.pick);
mountSplitter(byId("splitter"));

addEventListener("keydown", ({ key }) => key === "Escape" && store.set({ chosen: null }));
