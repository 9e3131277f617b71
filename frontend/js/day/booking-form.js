/** The fields of the booking form, as the body of a call. */

import { field } from "../lib/dialog.js";
import { byId, el, fill } from "../lib/dom.js";
import { mountPlaceField, placeOf, placeText } from "./place-field.js";
import { faceOf, timeNear } from "./times.js";

export const ENDS = ["pickup", "dropoff"];

const thingLabel = (thing) => (thing ? thing[0].toUpperCase() + thing.slice(1) : "Passengers");

/** What most of the day's rides take at each end. */
function usualService({ rides }) {
  const times = [...rides.values()].map(({ request }) => request.service_min).sort((a, b) => a - b);
  return times[Math.floor(times.length / 2)] ?? 0;
}

/** The fleet never changes during a day, so this is done once. */
function fitToFleet({ elements }, plan) {
  const amount = (thing, index) =>
    el("input", { type: "number", min: 0, step: "any", value: index === 0 ? 1 : 0, "data-thing": thing });
  byId("booking-amounts").prepend(...plan.things.map((thing, index) => field(thingLabel(thing), amount(thing, index))));
  fill(
    elements.company,
    ["", ...plan.companies].map((value) => el("option", { value }, value || "Any")),
  );
  elements.company.closest(".field").hidden = plan.companies.length < 2;
  elements.service.defaultValue = usualService(plan);
  for (const end of ENDS) elements[end].placeholder = `A place, or ${plan.onGlobe ? "latitude, longitude" : "x, y"}`;
  byId("booking-fields").disabled = false;
}

export function bookingForm(form, store) {
  const { elements } = form;
  const amounts = () => [...form.querySelectorAll("[data-thing]")];
  /** By their texts, the places of a ride that is booked anew. Rounded, they would lose their known legs. */
  let exact = new Map();
  const placeIn = ({ value }) => exact.get(value) ?? placeOf(value, store.plan);
  const places = () => Object.fromEntries(ENDS.map((end) => [end, placeIn(elements[end])]));
  for (const end of ENDS) mountPlaceField(elements[end], store);
  store.watch(["plan"], () => byId("booking-fields").disabled && fitToFleet(form, store.plan));

  /** Marks the places on the map, and has the browser object to what cannot be sent. */
  function check() {
    const pins = places();
    for (const end of ENDS) {
      elements[end].setCustomValidity(pins[end] ? "" : "Click on the map, choose a known place, or give coordinates.");
    }
    elements.time.required = elements.when.value === "arrive";
    store.set({ pins });
  }

  function read() {
    const time = timeNear(elements.time.value, store.time);
    const taken = amounts().filter((input) => input.valueAsNumber > 0);
    return {
      ...places(),
      ...(time !== null && { [elements.when.value === "arrive" ? "dropoff_latest_min" : "earliest_min"]: time }),
      name: elements.passenger.value,
      company: elements.company.value,
      service_min: elements.service.valueAsNumber || 0,
      load: Object.fromEntries(taken.map((input) => [input.dataset.thing, input.valueAsNumber])),
    };
  }

  /** Takes over a request. Without one, the form is emptied. */
  function write(request) {
    form.reset();
    exact = new Map(request ? ENDS.map((end) => [placeText(request[end]), request[end]]) : []);
    if (request) {
      const arrives = request.latest_min === null && request.dropoff_latest_min !== null;
      const time = arrives ? request.dropoff_latest_min : request.earliest_min;
      if (time > store.time) [elements.when.value, elements.time.value] = [arrives ? "arrive" : "pickup", faceOf(time)];
      for (const end of ENDS) elements[end].value = placeText(request[end]);
      for (const input of amounts()) input.value = new Map(Object.entries(request.load)).get(input.dataset.thing) ?? 0;
      elements.passenger.value = request.name;
      elements.company.value = request.company;
      elements.service.value = request.service_min;
    }
    check();
  }

  return { check, read, write };
}
