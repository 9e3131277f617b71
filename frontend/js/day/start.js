/** The Plan screen's button that starts a live day. */

import { api, pages } from "../lib/api.js";
import { ask } from "../lib/dialog.js";
import { byId, el, fill } from "../lib/dom.js";
import { minutesOf } from "./times.js";

function fieldsOf(body) {
  const value = (name) => body.querySelector(`[name=${name}]`).value;
  const clock =
    value("clock") === "real"
      ? { time_zone: value("time_zone"), date: value("date") || null }
      : { start_min: minutesOf(value("start")), speed: Number(value("speed")) };
  return {
    clock: value("clock"),
    ...clock,
    charging: value("charging") || null,
    recall_min: minutesOf(value("recall")),
  };
}

function form() {
  const body = byId("start-day-form").content.firstElementChild.cloneNode(true);
  const [clock, zone] = ["clock", "time_zone"].map((name) => body.querySelector(`[name=${name}]`));
  const own = Intl.DateTimeFormat().resolvedOptions().timeZone;
  const zones = [...new Set([own, ...Intl.supportedValuesOf("timeZone")])];
  fill(
    zone,
    zones.map((name) => el("option", {}, name)),
  );
  function showClock() {
    for (const part of body.querySelectorAll("[data-clock]"))
      part.disabled = part.hidden = part.dataset.clock !== clock.value;
  }
  clock.addEventListener("change", showClock);
  showClock();
  return body;
}

byId("start-day").addEventListener("click", () => {
  const body = form();
  async function act() {
    const day = await api.post(`runs/${byId("main").dataset.runId}/days/`, fieldsOf(body));
    location.assign(pages.day(day.id));
  }
  ask({ title: "Start a live day", body, confirm: "Start", act });
});
