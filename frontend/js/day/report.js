/** The form for what has gone wrong. Each field names, in `data-kinds`, the events that have it. */

import { byId, el, fill } from "../lib/dom.js";
import { errorText } from "../lib/faults.js";
import { clock } from "../lib/format.js";
import { nameOf } from "../lib/places.js";
import { hasBattery, routeOf } from "../plan/model.js";
import { isOut, isOwed, rideTitle, statusAt } from "./model.js";
import { timeNear } from "./times.js";

/** By field, the [value, text] of what an event of this kind can be about. */
function choices(kind, { plan, time }) {
  const onDuty = plan.routes.filter((route) => !route.halted && (kind !== "battery" || hasBattery(route)));
  const isOpen = (ride) =>
    kind === "no_show"
      ? ["planned", "on_board"].includes(statusAt(ride, time))
      : statusAt(ride, time) === "planned" || isOwed(ride);
  const rides = [...plan.rides.values()].filter(isOpen).sort((a, b) => a.pickup_min - b.pickup_min);
  const timed = (ride) => `${ride.vehicle ? clock(ride.pickup_min) : ""} ${rideTitle(ride.request)}`;
  return {
    vehicle: onDuty.map((route) => [route.id, `${route.number} · ${route.label}`]),
    ride: rides.map((ride) => [ride.id, timed(ride)]),
    site: plan.sites.filter((site) => kind !== "site_back" || isOut(site, time)).map((site) => [site.id, nameOf(site)]),
  };
}

function setChoices(select, entries) {
  const { value } = select;
  fill(
    select,
    el("option", { value: "" }, entries.length > 0 ? "Choose…" : "There is none"),
    entries.map(([id, text]) => el("option", { value: id, selected: id === value }, text)),
  );
}

function valueOf(control, now) {
  if (control.type === "time") return timeNear(control.value, now);
  return control.type === "number" ? control.valueAsNumber : control.value;
}

export function mountReport(form, store, calls) {
  const { kind, vehicle, ride, site } = form.elements;
  const fields = [...form.querySelectorAll("[data-kinds]")].map((node) => [node, node.querySelector("[name]")]);
  const [slot, submit] = [byId("reported"), form.querySelector("button")];

  function render() {
    if (!store.plan || store.side !== "report") return;
    for (const [node, control] of fields)
      control.disabled = node.hidden = !node.dataset.kinds.split(" ").includes(kind.value);
    for (const [name, entries] of Object.entries(choices(kind.value, store))) {
      // A list that is open must not change under the pointer.
      if (form.elements[name] !== document.activeElement) setChoices(form.elements[name], entries);
    }
  }

  function takeChoice() {
    const { chosen } = store;
    if (!chosen || store.arriving) return;
    if (routeOf(chosen)) vehicle.value = routeOf(chosen).id;
    if (chosen.partner) ride.value = chosen.id;
    if (chosen.site || chosen.kind === "site") site.value = chosen.id;
  }

  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (submit.ariaDisabled) return;
    const given = fields
      .filter(([node]) => !node.hidden)
      .map(([, control]) => [control.name, valueOf(control, store.time)]);
    submit.ariaDisabled = "true";
    fill(slot);
    try {
      const { log } = await calls.report({ kind: kind.value, ...Object.fromEntries(given) });
      for (const [, control] of fields) if (control.matches("input")) control.value = "";
      fill(
        slot,
        el(
          "div",
          { class: "notice info" },
          log.map(({ message }) => el("p", {}, message)),
        ),
      );
    } catch (error) {
      fill(slot, el("p", { class: "notice error" }, errorText(error)));
    }
    submit.ariaDisabled = null;
  });
  kind.addEventListener("change", render);
  store.watch(["plan", "side"], render);
  store.watch(["chosen", "side"], takeChoice);
}
