/** The opened and rejected sites on the map, over the joint plan's routes in their companies' colours. */

import { describePlace, isSwapStation, nameOf, supplyText } from "../lib/places.js";
import { token } from "../lib/theme.js";
import { CanvasLayer } from "../map/canvas-layer.js";
import { createMap } from "../map/create.js";
import { setLegend } from "../map/legend.js";
import { followPointer, nearest } from "../map/pointer.js";
import { prepareForPrint } from "../map/print.js";
import { drawSiteMark, isFaint } from "../map/sites.js";
import * as symbols from "../map/symbols.js";
import { STATUSES } from "./model.js";

const SITE_DOT = 5.5;
const LABEL = { below: 0, above: -38, top: 12, height: 14, letter: 6.4, longest: 28, mark: [8, 8] };

function paintRoutes(context, routes, at) {
  for (const { colour, path, customers } of routes) {
    context.beginPath();
    for (const { x, y } of path.map(at)) context.lineTo(x, y);
    context.strokeStyle = token(`route-${colour}`);
    context.lineWidth = 1.2;
    context.globalAlpha = 0.5;
    context.stroke();
    context.globalAlpha = 1;
    for (const point of customers.map(at)) symbols.drawStop(context, point, token(`route-${colour}`), 2.4);
  }
}

/** Each label goes under its mark, or over it, or is left out where it would cover an earlier label or mark. */
function paintLabels(context, labels) {
  const taken = [];
  for (const [point, text] of labels) {
    const reach = (Math.min(text.length, LABEL.longest) * LABEL.letter) / 2;
    const boxAt = ({ x, y }) => L.bounds([x - reach, y + LABEL.top], [x + reach, y + LABEL.top + LABEL.height]);
    const spots = [LABEL.below, LABEL.above].map((down) => point.add([0, down]));
    const free = spots.find((spot) => !taken.some((box) => box.intersects(boxAt(spot))));
    taken.push(L.bounds(point.subtract(LABEL.mark), point.add(LABEL.mark)));
    if (!free) continue;
    taken.push(boxAt(free));
    symbols.drawLabel(context, free, text);
  }
}

function paint(context, { report, routes }, at) {
  const { sites, depots } = report;
  paintRoutes(context, routes, at);
  for (const site of sites.filter(isFaint)) drawSiteMark(context, at(site.position), site, SITE_DOT);
  for (const depot of depots) symbols.drawDepot(context, at(depot.position));
  for (const site of sites) if (!isFaint(site)) drawSiteMark(context, at(site.position), site, SITE_DOT);
  const label = (place) => (place.opened ? `${nameOf(place)} · ${supplyText(place)}` : nameOf(place));
  const byRank = [...sites.filter((site) => !isFaint(site)), ...depots, ...sites.filter(isFaint)];
  paintLabels(
    context,
    byRank.map((place) => [at(place.position), label(place)]),
  );
}

function build(container, store) {
  const { report } = store;
  const places = [...report.sites, ...report.depots];
  const everything = () => [...places.map((place) => place.position), ...store.routes.flatMap(({ path }) => path)];
  const map = createMap(container, report.on_globe, everything);
  // The report is a page that scrolls, and the wheel belongs to it.
  map.scrollWheelZoom.disable();
  const at = (position) => map.latLngToContainerPoint(position);

  const whole = new CanvasLayer("study", (context) => paint(context, store, at)).addTo(map);
  const emphasis = new CanvasLayer("emphasis", (context) => {
    if (store.pointed) symbols.drawRing(context, at(store.pointed.position));
  }).addTo(map);
  followPointer(map, {
    find: (point) => nearest(places, (place) => point.distanceTo(at(place.position))),
    describe: describePlace,
    onPoint: (pointed) => store.set({ pointed }),
    onChoose: (chosen) => store.set({ chosen }),
  });
  prepareForPrint(map);

  store.watch(["pointed"], () => emphasis.redraw());
  store.watch(["routes"], () => {
    map.fire("refit");
    whole.redraw();
  });
}

/** One entry for each kind of mark, in the words of the table of sites. */
function siteLegend(sites) {
  const statusOf = (site) => (site.status === "existing" && isFaint(site) ? "Existing, unused" : STATUSES[site.status]);
  const kindOf = (site) => statusOf(site) + (isSwapStation(site) ? " (swap)" : "");
  return [...Map.groupBy(sites, kindOf)].map(([kind, [site]]) => [
    kind,
    (context, point) => drawSiteMark(context, point, site),
  ]);
}

export function mountMap(container, store) {
  store.watch(["report"], () => {
    const { sites, shares, colourOf } = store.report;
    const company = ({ company: name }) => [
      name,
      (context, point) => symbols.drawStop(context, point, token(`route-${colourOf(name)}`)),
    ];
    setLegend([...siteLegend(sites), ["Depot", symbols.drawDepot], ...shares.map(company)]);
    build(container, store);
  });
}
