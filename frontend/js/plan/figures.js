/** The key figures. */

import { fill } from "../lib/dom.js";
import { figure } from "../lib/figure.js";
import { count, duration, kwh, number, span } from "../lib/format.js";
import { hasBattery } from "./model.js";

const LABELS = ["Served", "Vehicles", "Distance", "Cost", "Charging", "Day"];
const RIDE_LABELS = ["Ride time", "Detour"];

function charging({ totals, routes }) {
  if (!routes.some(hasBattery)) return { value: "–", note: routes.length ? "no battery limit" : "" };
  const { charge_stops: stops, swaps } = totals;
  if (stops + swaps === 0) return { value: "None", note: `${kwh(totals.used_kwh)} used` };
  const counts = [stops > 0 && count(stops, "stop"), swaps > 0 && count(swaps, "swap")].filter(Boolean).join(", ");
  const [value, ...unit] = counts.split(" ");
  return {
    value,
    unit: unit.join(" "),
    note: `${kwh(totals.charged_kwh)} in ${duration(totals.charge_min)}`,
  };
}

function cost({ totals, sites, hasRides }) {
  const value = number(totals.cost, 2);
  const built = sites.filter((site) => site.opened).length;
  if (built > 0) return { value, note: `${number(totals.site_cost, 2)} of it for ${count(built, "site")}` };
  return {
    value,
    note: totals.served > 0 && `${number(totals.cost / totals.served, 2)} a ${hasRides ? "ride" : "stop"}`,
  };
}

function fleetNote(routes) {
  const empty = routes.filter((route) => route.served === 0).length;
  if (empty > 0) return count(empty, "runs empty", "run empty");
  const chargers = routes.filter((route) => route.charge_stops + route.swaps > 0).length;
  return chargers ? `${count(chargers, "charges", "charge")} on the way` : "";
}

function rideFigures({ pickups, routes }) {
  if (pickups.length === 0) return [];
  const together = routes.flatMap((route) => route.calls).filter((stop) => stop.on_board.length > 1);
  const shared = new Set(together.flatMap((stop) => stop.on_board)).size;
  const spread = (field, more = "") => {
    const minutes = pickups.map(({ ride }) => ride[field]);
    const mean = minutes.reduce((sum, one) => sum + one) / minutes.length;
    const note = `longest ${duration(Math.max(...minutes))}${more}`;
    return { value: number(mean, mean < 10 ? 1 : 0), unit: "min mean", note };
  };
  return [spread("ride_min"), spread("excess_min", ` · ${number(shared)} shared`)];
}

function figuresOf(plan) {
  const { totals, routes } = plan;
  const { served, unserved, vehicles } = totals;
  const out = vehicles > 0;
  return [
    {
      value: number(served),
      unit: `of ${number(served + unserved)}`,
      note: unserved ? `${number(unserved)} not served` : `every ${plan.hasRides ? "ride" : "request"}`,
      short: unserved > 0,
    },
    { value: number(vehicles), note: fleetNote(routes) },
    {
      value: number(totals.km, totals.km < 100 ? 1 : 0),
      unit: "km",
      note: out && `${duration(totals.drive_min)} driving`,
    },
    cost(plan),
    charging(plan),
    { value: out ? span(totals.start_min, totals.end_min) : "–", note: out && `${duration(totals.wait_min)} waiting` },
    ...rideFigures(plan),
  ];
}

export function mountFigures(root, store) {
  const render = () => {
    const figures = store.plan?.totals ? figuresOf(store.plan) : [];
    fill(
      root,
      (store.plan?.hasRides ? [...LABELS, ...RIDE_LABELS] : LABELS).map((label, index) =>
        figure(label, figures[index]),
      ),
    );
  };
  store.watch(["plan"], render);
  render();
}
