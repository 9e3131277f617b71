/** The answer to a caller, in words. */

import { el } from "../lib/dom.js";
import { clock, span } from "../lib/format.js";
import { rideTitle } from "./model.js";

const promiseText = ({ request }) => span(request.earliest_min, request.latest_min);

function plannedText({ vehicle, pickup_min: pickup, dropoff_min: dropoff }, plan) {
  const name = plan.vehicles.get(vehicle)?.name ?? vehicle;
  return `As planned now, ${name} picks up at ${clock(pickup)} and arrives at ${clock(dropoff)}.`;
}

/** A button for each of some offers, which books it. */
export const alternativeButtons = (offers, book) =>
  offers.map((offer) =>
    el(
      "button",
      {
        type: "button",
        class: "button",
        title: `Arrives at about ${clock(offer.dropoff_min)}`,
        onclick: () => book(offer),
      },
      `Book ${promiseText(offer)}`,
    ),
  );

export const offerCard = (offer, plan, book) =>
  el(
    "div",
    { class: "notice info answer" },
    el("strong", {}, `Pickup ${promiseText(offer)}`),
    el("p", {}, plannedText(offer, plan)),
    el("button", { type: "button", class: "button primary large", onclick: () => book(offer) }, "Confirm"),
  );

export const refusalCard = (title, { reason, alternatives }, book) =>
  el(
    "div",
    { class: "notice warning answer" },
    el("strong", {}, title),
    el("p", {}, reason, alternatives.length > 0 && " These pickups would work:"),
    alternatives.length > 0 && el("div", { class: "row" }, alternativeButtons(alternatives, book)),
  );

export const bookedCard = (offer, plan) =>
  el(
    "div",
    { class: "notice info answer" },
    el("strong", {}, `Booked: pickup ${promiseText(offer)}`),
    el("p", {}, `Ride ${rideTitle(offer.request)}. ${plannedText(offer, plan)}`),
  );
