/** The top of the board: the clock and its controls, what is wrong with the connection, and ending or deleting the day. */

import { pages } from "../lib/api.js";
import { ask } from "../lib/dialog.js";
import { announce, byId, el, fill, icon } from "../lib/dom.js";
import { showOutcome } from "../lib/faults.js";
import { clock, count } from "../lib/format.js";
import { statusAt } from "./model.js";

function statusOf({ ended_at: ended, clock: { kind, paused, running, date } }) {
  if (ended) return ["", "Ended"];
  if (kind === "replay") return paused ? ["warning", "Replay paused"] : ["running", "Replay"];
  return running ? ["running", "Live"] : ["warning", `Waiting, for ${date}`];
}

function noticeOf({ trouble, row }) {
  if (trouble?.status === 404) return ["error", "This day has been deleted."];
  if (trouble?.status === 401) return ["warning", "You have been signed out. Reload the page to sign in again."];
  if (trouble) return ["warning", "The connection is lost. Trying again; what you see may be out of date."];
  if (row && !row.ready && !row.ended_at) return ["info", "The solver is getting ready. Bookings have to wait for it."];
  return null;
}

function summaryOf({ plan, row, time }) {
  const statuses = [...plan.rides.values()].map((ride) => statusAt(ride, time));
  const number = (wanted) => statuses.filter((status) => status === wanted).length;
  return [
    `${count(number("planned"), "ride")} to come, ${number("on_board")} on board, ${number("done")} done`,
    `${row.charging} charging`,
    `recall ${clock(plan.recall)}`,
    row.clock.time_zone,
  ]
    .filter(Boolean)
    .join(" · ");
}

function mountReplay(store, calls) {
  const [toggle, speed] = [byId("pause"), byId("speed")];
  const set = (fields) => showOutcome(byId("day-error"), calls.setClock(fields));
  toggle.addEventListener("click", () => set({ paused: !store.row.clock.paused }));
  speed.addEventListener("change", () => set({ speed: Number(speed.value) }));

  let shown = {};
  store.watch(["row"], () => {
    const now = store.row.clock;
    byId("replay").hidden = now.kind !== "replay" || store.row.ended_at !== null;
    if (now.paused !== shown.paused) {
      toggle.setAttribute("aria-label", now.paused ? "Run the clock" : "Pause the clock");
      fill(toggle, icon(now.paused ? "play" : "pause"));
    }
    if (now.speed !== shown.speed) {
      if (![...speed.options].some(({ value }) => Number(value) === now.speed))
        speed.add(new Option(`${now.speed}×`, now.speed));
      speed.value = now.speed;
    }
    shown = now;
  });
}

function mountEnding(store, calls) {
  byId("end-day").addEventListener("click", () => {
    const open = store.plan.alerts.length;
    const words = "The clock stops for good, and nothing more can be booked or reported. The record stays.";
    const body = [
      el("p", {}, words),
      open > 0 && el("p", { class: "notice warning" }, `${count(open, "alert")} still open.`),
    ];
    ask({ title: "End this day?", body, confirm: "End day", danger: true, act: calls.end });
  });
  byId("delete-day").addEventListener("click", async () => {
    const body = el("p", {}, "Its bookings and its log are deleted with it. This cannot be undone.");
    if (await ask({ title: "Delete this day?", body, confirm: "Delete", danger: true, act: calls.delete })) {
      location.assign(pages.scenario(store.row.scenario));
    }
  });
}

export function mountHeading(store, calls) {
  mountReplay(store, calls);
  mountEnding(store, calls);
  store.watch(["row"], () => {
    const [tone, text] = statusOf(store.row);
    announce(byId("day-status"), el("span", { class: `status ${tone}` }, text));
    byId("main").classList.toggle("ended", store.row.ended_at !== null);
  });
  store.watch(["row", "trouble"], () => {
    const notice = noticeOf(store);
    byId("day-notice").hidden = !notice;
    announce(byId("day-notice"), notice && el("p", { class: `notice ${notice[0]}` }, notice[1]));
  });
  store.watch(["plan", "time"], () => {
    const { time, day } = store;
    fill(byId("now"), clock(Math.floor(time)));
    announce(byId("day-summary"), el("span", {}, summaryOf(store)));
    byId("time-cursor").hidden = time < day.from || time > day.to;
  });
}
