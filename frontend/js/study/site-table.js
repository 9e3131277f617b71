/** Each site: what is decided, who charges there and when, and how firm that is. */

import { el, fill, markOnly } from "../lib/dom.js";
import { amount, kwh, number } from "../lib/format.js";
import { nameOf } from "../lib/places.js";
import { aside, figureCell, figureHeading, heading, money, NOTHING, rowHeading, swatch } from "./cells.js";
import { dayAxis, dayChart, dayScale, stackedBar } from "./charts.js";
import { forcingChoice } from "./forcing.js";
import { STATUSES } from "./model.js";

const COLUMNS_OF_USE = 6;

function energy(report, site, most) {
  const drawn = Object.entries(site.kwh_by_company);
  if (drawn.length === 0) return NOTHING;
  const part = ([company, value]) =>
    el("span", { title: company }, swatch(report, company), el("span", { class: "unseen" }, company), ` ${kwh(value)}`);
  return [
    stackedBar(
      drawn.map(([company, value]) => [report.colourOf(company), value]),
      most,
    ),
    el("span", { class: "aside energy-parts" }, drawn.map(part)),
  ];
}

function peak({ peak_vehicles: vehicles, plugs }) {
  if (plugs === null) return number(vehicles);
  const text = `${number(vehicles)} of ${number(plugs)}`;
  return vehicles > plugs ? el("span", { class: "short" }, text, aside("too few")) : text;
}

function firmness({ compared }, site) {
  if (site.forced) return site.opened ? "Forced open" : "Forced shut";
  if (!site.firmness) return NOTHING;
  const words = site.firmness[0].toUpperCase() + site.firmness.slice(1);
  const sameCharger = site.opened && site.same_charger_in < site.built_in && `same charger in ${site.same_charger_in}`;
  return [
    el("span", { class: site.firmness === "firm" ? null : "short" }, words),
    aside(`built in ${site.built_in} of ${compared}`),
    aside(sameCharger),
  ];
}

function use(report, site, { day, mostKwh }) {
  if (site.status === "rejected") {
    const allowed = site.candidates.map(report.chargerName).join(", ");
    return el("td", { class: "muted wrap", colspan: COLUMNS_OF_USE }, `Allows ${allowed}`);
  }
  return [
    el("td", { class: "wrap" }, site.charger ? report.chargerName(site.charger) : amount(site.power_kw, "kW")),
    figureCell(site.opened ? money(site.daily_cost) : NOTHING),
    figureCell(number(site.visits)),
    el("td", { class: "energy" }, energy(report, site, mostKwh)),
    el("td", { class: "day" }, day ? dayChart(site, day) : NOTHING),
    figureCell(peak(site)),
  ];
}

const head = (day) =>
  el(
    "tr",
    {},
    heading("Site"),
    heading("Charger"),
    ["Daily cost", "Visits"].map(figureHeading),
    heading("Energy by company"),
    heading([el("span", { class: "day-title" }, "Use over the day"), day && dayAxis(day)], { class: "day" }),
    figureHeading("Peak plugs"),
    heading("Firmness", { class: "firmness" }),
    heading("Next study", { class: "screen-only" }),
  );

export function mountSiteTable(table, store) {
  const rows = new Map();

  function row(site, scales) {
    const { report } = store;
    const pointing = {
      onpointerenter: () => store.set({ pointed: site }),
      onpointerleave: () => store.set({ pointed: null }),
    };
    const cells = [
      rowHeading(nameOf(site), aside(site.company && `private to ${site.company}`)),
      use(report, site, scales),
      el("td", { class: "firmness" }, firmness(report, site)),
      el("td", { class: "screen-only" }, site.status !== "existing" && forcingChoice(store, site)),
    ];
    rows.set(site, el("tr", pointing, cells));
    return rows.get(site);
  }

  store.watch(["report"], () => {
    const { sites } = store.report;
    const scales = { day: dayScale(sites), mostKwh: Math.max(...sites.map((site) => site.charged_kwh)) };
    const group = ([status, members]) =>
      el(
        "tbody",
        {},
        el(
          "tr",
          { class: "row-group" },
          el("th", { scope: "rowgroup", colspan: COLUMNS_OF_USE + 3 }, STATUSES[status]),
        ),
        members.map((site) => row(site, scales)),
      );
    fill(table, el("thead", {}, head(scales.day)), [...Map.groupBy(sites, ({ status }) => status)].map(group));
  });
  store.watch(["pointed"], () => markOnly(table, "pointed", rows.get(store.pointed)));
  store.watch(["chosen"], () => {
    markOnly(table, "chosen", rows.get(store.chosen));
    rows.get(store.chosen)?.scrollIntoView({ block: "center" });
  });
}
