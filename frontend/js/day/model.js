/** A live day in the shape of a plan, so that the Plan screen's map and timeline draw it. Each vehicle is a route. */

import { ROUTE_COLOURS } from "../lib/theme.js";
import { indexed, isRefill, planFrom } from "../plan/model.js";

const LEAST_STAY_MIN = 0.05;

export const isOwed = ({ status }) => status === "unplaced" || status === "stranded";

/** How a ride stands at a time, which may be later than the server's answer. */
export function statusAt(ride, time) {
  if (ride.vehicle === null) return ride.status;
  if (ride.dropoff_min <= time) return "done";
  return ride.pickup_min < time ? "on_board" : "planned";
}

/** A request as the API gives those of a scenario. */
const asPlace = ({ pickup, dropoff, dropoff_earliest_min: earliest, dropoff_latest_min: latest, ...request }) => ({
  ...request,
  ...pickup,
  dropoff: { ...dropoff, earliest_min: earliest, latest_min: latest },
});

/** A stranded ride whose alert is closed is owed nothing more. */
function passenger(ride, alerts) {
  const isSettled = ride.status === "stranded" && !alerts.some((alert) => alert.ride === ride.request.id);
  const status = isSettled ? "settled" : ride.status;
  const onBoard = ride.dropoff_min - ride.pickup_min - ride.request.service_min;
  return { ...ride, status, id: ride.request.id, ride_min: onBoard, excess_min: onBoard - ride.direct_min };
}

/** A stop for a ride that has since been called off or stranded is a mere "visit". */
function described(stop, vehicle, known) {
  if (stop.kind === "start" || stop.kind === "end") return { ...stop, name: known.depots.get(stop.id).name };
  if (isRefill(stop)) return { ...stop, name: known.sites.get(stop.id).name };
  const ride = known.rides.get(stop.id);
  const place = asPlace(ride.request);
  const { earliest_min, latest_min } = stop.kind === "pickup" ? place : place.dropoff;
  const isServed = ride.vehicle === vehicle.id && ride[`${stop.kind}_min`] === stop.start_min;
  return {
    ...stop,
    kind: isServed ? stop.kind : "visit",
    name: place.name,
    load: place.load,
    earliest_min,
    latest_min,
  };
}

/** A vehicle puts off its departure. That time is drawn as waiting, and not as work. */
function withStay(stop) {
  const { done_min: done, depart_min: leaves, depart_kwh: kwh, id, name, lat, lon, x, y } = stop;
  if (leaves - done < LEAST_STAY_MIN) return [stop];
  const times = { arrive_min: done, start_min: leaves, depart_min: leaves, arrive_kwh: kwh, depart_kwh: kwh };
  return [
    { ...stop, depart_min: done },
    { kind: "stay", id, name, lat, lon, x, y, ...times },
  ];
}

function halt({ place, out_min: at, stops }) {
  const kwh = stops.at(-1).depart_kwh;
  const times = { arrive_min: at, start_min: at, depart_min: at, arrive_kwh: kwh, depart_kwh: kwh };
  return { kind: "halt", id: "", name: "Out of service", ...place, ...times };
}

function withRiders(stops) {
  const aboard = new Set();
  return stops.map((stop) => {
    if (stop.kind === "pickup") aboard.add(stop.id);
    if (stop.kind === "dropoff") aboard.delete(stop.id);
    return { ...stop, on_board: [...aboard] };
  });
}

function route(vehicle, known) {
  const made = vehicle.stops.flatMap((stop) => withStay(described(stop, vehicle, known)));
  const stops = withRiders(vehicle.halted ? [...made, halt(vehicle)] : made);
  const number = (kind) => stops.filter((stop) => stop.kind === kind).length;
  return {
    ...vehicle,
    stops,
    name: vehicle.label,
    label: vehicle.out_min === null ? vehicle.label : `${vehicle.label} (out)`,
    served: number("pickup"),
    charge_stops: number("charge"),
    swaps: number("swap"),
    start_min: stops[0].depart_min,
    end_min: stops.at(-1).arrive_min,
    lowest_kwh: Math.min(...stops.flatMap((stop) => [stop.arrive_kwh, stop.depart_kwh])),
  };
}

function extent(routes, details) {
  const driving = routes.filter(({ stops }) => stops.length > 1);
  return {
    start_min: Math.min(details.now_min, ...driving.map((one) => one.start_min)),
    end_min: Math.max(details.recall_min, ...driving.map((one) => one.end_min)),
  };
}

export function boardFrom(details) {
  const rides = details.rides.map((ride) => passenger(ride, details.alerts));
  const known = { depots: indexed(details.depots), sites: indexed(details.sites), rides: indexed(rides) };
  const routes = details.vehicles.map((vehicle) => route(vehicle, known));
  const refills = routes.flatMap(({ stops }) => stops.filter(isRefill));
  const plan = planFrom({
    ...details,
    has_rides: true,
    routes,
    passengers: rides,
    totals: extent(routes, details),
    sites: details.sites.map((site) => {
      const visits = refills.filter(({ id }) => id === site.id);
      const charged = visits.reduce((sum, stop) => sum + stop.depart_kwh - stop.arrive_kwh, 0);
      return { ...site, visits: visits.length, charged_kwh: charged, reason: site.out ? "Out of service" : null };
    }),
    unserved: rides
      .filter(({ status }) => status === "unplaced")
      .map((ride) => ({ ...asPlace(ride.request), reason: ride.reason })),
  });
  // A vehicle keeps its colour all day, whichever rides it is given.
  plan.routes.forEach((one, slot) => Object.assign(one, { slot, colour: slot % ROUTE_COLOURS }));
  const { version, alerts, log, things, companies, recall_min: recall } = details;
  return {
    ...plan,
    version,
    alerts,
    log,
    things,
    companies,
    recall,
    rides: known.rides,
    vehicles: indexed(plan.routes),
  };
}

export const isOut = (site, time) => site.out && (site.out_until_min ?? Infinity) > time;

/** "R12, Mrs Lind", or the id alone. */
export const rideTitle = ({ id, name }) => (name ? `${id}, ${name}` : id);
