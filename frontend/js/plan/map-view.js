/** The plan on the map, in three layers: all of it, what is pointed at or chosen, and the vehicles. */

import { endsOf } from "../lib/places.js";
import { CanvasLayer } from "../map/canvas-layer.js";
import { createMap } from "../map/create.js";
import { setLegend } from "../map/legend.js";
import { distanceToLine, followPointer, nearest } from "../map/pointer.js";
import { RIDE_LEGEND, drawMarked } from "../map/rides.js";
import { siteLegend } from "../map/sites.js";
import * as symbols from "../map/symbols.js";
import { bringIntoView, createCloseUp } from "../map/view.js";
import { cornersOf } from "./course.js";
import { describe } from "./describe.js";
import { colourOf, lineOf, paintPlan, paintRoute } from "./map-paint.js";
import { routeOf } from "./model.js";
import { vehicleAt } from "./motion.js";
import { legsOnMap } from "./projection.js";

const stopsOf = (plan) => plan.routes.flatMap((route) => route.stops);

const unplannedOf = (plan) => [...plan.unserved, ...plan.requests].flatMap(endsOf);

function extentOf(plan, unserved = plan.unserved) {
  const sites = plan.sites.filter((site) => site.visits || site.opened);
  const unplanned = [...unserved, ...plan.requests].flatMap(endsOf);
  return [...plan.depots, ...unplanned, ...sites].map((item) => item.position).concat(plan.routes.flatMap(cornersOf));
}

/** One request far out of range, or off the roads, would shrink all routes to a dot. */
function reachOf(plan) {
  const inRange = plan.unserved.filter(({ cause }) => !["range", "road"].includes(cause) || plan.routes.length === 0);
  return extentOf(plan, inRange);
}

function legendOf({ hasRides, sites, unserved }) {
  return [
    ["Depot", symbols.drawDepot],
    ...(hasRides ? RIDE_LEGEND : [["Stop", symbols.drawStop]]),
    ...siteLegend(sites),
    unserved.length > 0 && ["Not served", symbols.drawUnserved],
  ];
}

function build(container, store) {
  const map = createMap(
    container,
    store.plan.onGlobe,
    () => extentOf(store.plan),
    () => reachOf(store.plan),
  );
  const closeUp = createCloseUp(map);
  const marked = () => [...new Set([store.chosen, store.pointed].map(routeOf))].filter(Boolean);

  let projected = null;
  map.on("move resize", () => (projected = null));
  function points() {
    const { plan } = store;
    if (projected?.plan !== plan) {
      const items = [...plan.depots, ...plan.sites, ...unplannedOf(plan), ...stopsOf(plan)];
      projected = { plan, at: new Map(items.map((item) => [item, map.latLngToContainerPoint(item.position)])) };
      for (const route of plan.routes) projected.at.set(route, legsOnMap(map, route));
    }
    return projected.at;
  }

  const whole = new CanvasLayer("plan", (context, size) => paintPlan(context, size, store.plan, points())).addTo(map);
  const emphasis = new CanvasLayer("emphasis", (context) => {
    const ends = [store.pointed, store.chosen].filter(Boolean).flatMap(endsOf);
    for (const route of marked()) paintRoute(context, route, points(), ends);
    if (marked().length > 0) symbols.drawDepots(context, store.plan.depots, (depot) => points().get(depot));
    for (const item of [store.chosen, store.pointed])
      if (item?.position) drawMarked(context, item, (end) => points().get(end));
  }).addTo(map);
  const vehicles = new CanvasLayer("vehicle", (context) => {
    const only = routeOf(store.chosen);
    for (const route of only ? [only] : store.plan.routes) {
      const { out, position, ...doing } = vehicleAt(route, store.time);
      if (out)
        symbols.drawVehicle(
          context,
          map.latLngToContainerPoint(position),
          colourOf(route),
          String(route.number),
          doing,
        );
    }
  }).addTo(map);

  function find(point) {
    const { plan } = store;
    const at = points();
    const away = (item) => point.distanceTo(at.get(item));
    const offLine = (route) => distanceToLine(point, lineOf(route, at));
    const chosen = routeOf(store.chosen);
    const ownStops = chosen?.stops.slice(1, -1) ?? [];
    const calls = plan.routes.flatMap((route) => route.calls);
    return (
      nearest(ownStops, away) ??
      nearest([...plan.depots, ...unplannedOf(plan), ...calls, ...plan.sites], away) ??
      nearest(chosen ? [chosen, ...plan.routes] : plan.routes, offLine, 6)
    );
  }

  // What was clicked on the map is in view already, and the map must not move from under the pointer.
  let clicking = false;
  followPointer(map, {
    find,
    describe,
    onPoint: (pointed) => store.set({ pointed }),
    onChoose(chosen) {
      clicking = true;
      store.set({ chosen });
      clicking = false;
    },
  });

  function showRide(end) {
    const positions = endsOf(end).map(({ position }) => position);
    if (!map.getBounds().contains(L.latLngBounds(positions))) closeUp.show(positions);
  }

  let hadRoutes = false;
  function showPlan() {
    if (!hadRoutes && store.plan.routes.length > 0) {
      hadRoutes = true;
      if (!store.chosen) map.fire("refit");
    }
    setLegend(legendOf(store.plan));
    whole.redraw();
  }
  store.watch(["plan"], showPlan);
  store.watch(["plan", "pointed", "chosen"], () => {
    whole.canvas.classList.toggle("faded", marked().length > 0);
    emphasis.redraw();
  });
  store.watch(["plan", "chosen", "time"], () => vehicles.redraw());
  store.watch(["chosen"], () => {
    const { chosen } = store;
    if (store.arriving || clicking) return;
    if (!chosen) closeUp.leave();
    else if (chosen.kind === "route") closeUp.show(cornersOf(chosen));
    else if (chosen.partner) showRide(chosen);
    else bringIntoView(map, chosen.position);
  });
  showPlan();
  return map;
}

/** The map is built when the first places arrive, since they say whether it is a globe or a plane. */
export function mountMap(container, store, onBuilt = () => {}) {
  let built = false;
  store.watch(["plan"], () => {
    if (built) return;
    built = true;
    onBuilt(build(container, store));
  });
}
