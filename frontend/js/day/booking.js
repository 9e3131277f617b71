/** Taking a call: two places, the offer, and its confirmation. */

import { byId, el, fill } from "../lib/dom.js";
import { errorText } from "../lib/faults.js";
import { ENDS, bookingForm } from "./booking-form.js";
import { rideTitle } from "./model.js";
import { bookedCard, offerCard, refusalCard } from "./offer.js";
import { placeText } from "./place-field.js";

const HINTS = { pickup: "Click the pickup on the map.", dropoff: "Now click the drop-off." };

/** Gives what the map and the alerts can ask of the form. */
export function mountBooking(form, store, calls) {
  const fields = bookingForm(form, store);
  const slot = byId("answer");
  /** What the fields do not show of a ride that is booked anew, and the alert that this settles. */
  let earlier = {};
  /** An answer to anything but the last question is dropped. */
  let question = 0;

  function show(node) {
    fill(slot, node);
    if (node) slot.scrollIntoView({ block: "nearest" });
  }
  const failure = (error) => el("p", { class: "notice error" }, errorText(error));

  function begin(request, { id = null, alert = null } = {}) {
    question++;
    earlier = request ? { alert, kept: { id, max_ride_min: request.max_ride_min, weight_kg: request.weight_kg } } : {};
    fields.write(request);
    show(null);
    fill(byId("booking-subject"), request && `For ride ${rideTitle(request)}.`);
    store.set({ aim: request ? null : "pickup" });
  }

  async function book(offer) {
    const pressed = [...slot.querySelectorAll("button")];
    const hadFocus = slot.contains(document.activeElement);
    question++;
    for (const control of [...pressed, ...form.elements]) control.inert = true;
    try {
      const answer = await calls.book({ ...offer.request, alert: earlier.alert });
      if (answer.ok) begin(null);
      show(answer.ok ? bookedCard(answer, store.plan) : refusalCard("Not booked: that time has gone", answer, book));
    } catch (error) {
      slot.querySelector(".error")?.remove();
      slot.append(failure(error));
    }
    for (const control of [...pressed, ...form.elements]) control.inert = false;
    if (hadFocus) slot.focus({ preventScroll: true });
  }

  async function askForOffer() {
    const number = ++question;
    show(el("p", { class: "muted" }, "Looking…"));
    const card = await calls
      .offer({ ...earlier.kept, ...fields.read() })
      .then(
        (offer) => (offer.ok ? offerCard(offer, store.plan, book) : refusalCard("Not possible then", offer, book)),
        failure,
      );
    if (number === question) show(card);
  }

  form.addEventListener("input", () => {
    question++;
    fields.check();
    show(null);
  });
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    store.set({ aim: null });
    askForOffer();
  });
  byId("clear-booking").addEventListener("click", () => begin(null));
  store.watch(["aim"], () =>
    fill(byId("booking-hint"), HINTS[store.aim] ?? "To move a place, go to its field and click on the map."),
  );

  return {
    pick(place) {
      form.elements[store.aim].value = placeText(place);
      form.dispatchEvent(new Event("input"));
      store.set({ aim: ENDS.find((end) => !store.pins[end]) ?? null });
      if (!store.aim) form.requestSubmit();
    },

    /** Opens the form for the ride of an alert. With an `offer`, that is booked at once. */
    rebook(alert, offer) {
      const { request } = store.plan.rides.get(alert.ride);
      store.set({ side: "book" });
      const fromThere = { ...request, pickup: alert.place, earliest_min: 0, dropoff_latest_min: null };
      begin(alert.place ? fromThere : request, { id: alert.place ? null : request.id, alert: alert.id });
      if (offer) return book(offer);
      form.elements.time.focus();
      return askForOffer();
    },
  };
}
