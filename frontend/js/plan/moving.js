/** Tries the chosen request on another vehicle, and keeps the result as a new run. */

import { api, pages } from "../lib/api.js";
import { byId, el, fill } from "../lib/dom.js";
import { errorText } from "../lib/faults.js";
import { count, number } from "../lib/format.js";
import { nameOf } from "../lib/places.js";
import { signed } from "./differences.js";
import { indexOf, isEditable } from "./locks.js";
import { isRequest, routeOf } from "./model.js";
import { onLetter } from "./shortcuts.js";

const option = (label, target) => el("option", { value: JSON.stringify(target) }, label);

function targets({ plan, chosen }) {
  const others = plan.routes.filter((route) => route !== routeOf(chosen));
  const group = (label, options) => options.length > 0 && el("optgroup", { label }, options);
  return [
    el("option", { value: "" }, others.length + plan.spares.length ? "Choose a vehicle" : "There is no other vehicle"),
    group(
      "On the road",
      others.map((route) => option(`${route.number} · ${route.label}`, { route: indexOf(route) })),
    ),
    group(
      "Spare",
      plan.spares.map((vehicle) => option(`${nameOf(vehicle)} (spare)`, { vehicle: vehicle.id })),
    ),
  ];
}

function outcome({ ok, reason, figures }, before) {
  if (!ok) return el("p", { class: "notice error" }, reason);
  const more = (name, decimals) => signed(figures[name] - before[name], decimals);
  const notes = [
    `${number(figures.km, 1)} km (${more("km", 1)})`,
    figures.vehicles !== before.vehicles && `${count(figures.vehicles, "vehicle")} (${more("vehicles")})`,
    figures.served !== before.served && `${number(figures.served)} served (${more("served")})`,
  ];
  const cost = el("strong", {}, `New cost ${number(figures.cost, 2)} (${more("cost", 2)})`);
  return el("p", { class: "notice info" }, cost, el("br"), notes.filter(Boolean).join(" · "));
}

export function mountMoving(form, store) {
  const { target, keep } = form.elements;
  const said = byId("move-outcome");
  let latest = 0;

  const ask = (more) =>
    api.post(`runs/${store.run.id}/moves/`, {
      request: store.chosen.id,
      locked: [...store.locked],
      ...JSON.parse(target.value),
      ...more,
    });

  function failure(error) {
    const again = el("button", { type: "button", class: "link", onclick: preview }, "Try again");
    return el("p", { class: "notice warning" }, errorText(error), " ", again);
  }

  /** Answers may overtake each other, so only that to the latest question is shown. */
  async function preview() {
    const turn = ++latest;
    keep.hidden = true;
    fill(said, target.value && el("p", { class: "muted" }, "Trying it…"));
    if (!target.value) return;
    const answer = await ask().catch((error) => ({ error }));
    if (turn !== latest) return;
    fill(said, answer.error ? failure(answer.error) : outcome(answer, store.run.figures));
    keep.hidden = !answer.ok;
  }

  target.addEventListener("change", preview);
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (keep.hidden || keep.disabled) return;
    keep.disabled = true;
    try {
      location.assign(pages.run((await ask({ keep: true })).run.id));
    } catch (error) {
      fill(said, failure(error));
      keep.disabled = false;
    }
  });
  addEventListener("pageshow", () => (keep.disabled = false));
  onLetter("m", () => target.focus());

  store.watch(["run", "chosen"], () => {
    form.hidden = !isRequest(store.chosen) || !isEditable(store);
    fill(form.querySelector("label"), !form.hidden && `Move ${nameOf(store.chosen)} to`);
    fill(target, !form.hidden && targets(store));
  });
  store.watch(["run", "chosen", "locked"], preview);
}
