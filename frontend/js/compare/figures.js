/** The figures of both plans, and by how much the second differs. */

import { el, fill } from "../lib/dom.js";
import { number } from "../lib/format.js";
import { signed } from "../plan/differences.js";

/** `better` is the sign of a difference that is plainly for the better. */
const FIGURES = [
  { name: "cost", label: "Cost", decimals: 2, better: -1, always: true },
  { name: "served", label: "Served", better: 1, always: true },
  { name: "unserved", label: "Not served", better: -1 },
  { name: "vehicles", label: "Vehicles", better: -1, always: true },
  { name: "km", label: "Distance, km", decimals: 1, better: -1, always: true },
  { name: "drive_min", label: "Driving, min", better: -1, always: true },
  { name: "wait_min", label: "Waiting, min", better: -1 },
  { name: "excess_ride_min", label: "Detours, min", better: -1 },
  { name: "charge_stops", label: "Charging stops" },
  { name: "swaps", label: "Battery swaps" },
  { name: "charge_min", label: "Charging, min" },
  { name: "used_kwh", label: "Energy used, kWh", decimals: 1 },
  { name: "site_cost", label: "Cost of new sites", decimals: 2 },
];

function row({ label, decimals, better }, { first, second, difference }) {
  const text = signed(difference, decimals);
  const tone = text.startsWith("±") ? "muted" : better && (better * difference > 0 ? "better" : "worse");
  return el(
    "tr",
    {},
    el("th", { scope: "row" }, label),
    [first, second].map((value) => el("td", { class: "number" }, number(value, decimals))),
    el("td", { class: `number ${tone ?? ""}` }, text),
  );
}

export function showFigures(table, figures) {
  const shown = FIGURES.filter(({ name, always }) => always || figures[name].first || figures[name].second);
  fill(
    table.tBodies[0],
    shown.map((figure) => row(figure, figures[figure.name])),
  );
}
