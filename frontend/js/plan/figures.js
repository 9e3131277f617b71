/** The key figures. */

import { fill } from "../lib/dom.js";
import { figure } from "../lib/figure.js";
import { count, duration, kwh, number, span } from "../lib/format.js";
import { hasBattery } from "./model.js";

const LABELS = ["Served", "Vehicles", "Distance", "Cost", "Charging", "Day"];

function charging({ totals, routes }) {
  if (!routes.some(hasBattery)) return { value: "–", note: routes.length ? "no battery limit" : "" };
  if (totals.charge_stops === 0) return { value: "None", note: `${kwh(totals.used_kwh)} used` };
  const unit = totals.charge_stops === 1 ? "stop" : "stops";
  return {
    value: number(totals.charge_stops),
    unit,
    note: `${kwh(totals.charged_kwh)} in ${duration(totals.charge_min)}`,
  };
}

function cost({ totals, sites }) {
  const value = number(totals.cost, 2);
  const built = sites.filter((site) => site.opened).length;
  if (built > 0) return { value, note: `${number(totals.site_cost, 2)} of it for ${count(built, "site")}` };
  return { value, note: totals.served > 0 && `${number(totals.cost / totals.served, 2)} a stop` };
}

function figuresOf(plan) {
  const { totals, routes } = plan;
  const { served, unserved, vehicles } = totals;
  const chargers = routes.filter((route) => route.charge_stops > 0).length;
  const out = vehicles > 0;
  return [
    {
      value: number(served),
      unit: `of ${number(served + unserved)}`,
      note: unserved ? `${number(unserved)} not served` : "every request",
      short: unserved > 0,
    },
    { value: number(vehicles), note: chargers ? `${count(chargers, "charges", "charge")} on the way` : "" },
    {
      value: number(totals.km, totals.km < 100 ? 1 : 0),
      unit: "km",
      note: out && `${duration(totals.drive_min)} driving`,
    },
    cost(plan),
    charging(plan),
    { value: out ? span(totals.start_min, totals.end_min) : "–", note: out && `${duration(totals.wait_min)} waiting` },
  ];
}

export function mountFigures(root, store) {
  const render = () => {
    const figures = store.plan?.totals ? figuresOf(store.plan) : [];
    fill(
      root,
      LABELS.map((label, index) => figure(label, figures[index])),
    );
  };
  store.watch(["plan"], render);
  render();
}
