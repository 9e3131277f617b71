/** What the tables, their columns and the settings mean, in a few words each. docs/ has the full account. */

/** In the order of the tabs. `kind` is that of the table's places on the map. */
export const TABLES = {
  requests: { title: "Requests", kind: "request", empty: "No requests yet." },
  vehicles: { title: "Vehicles", empty: "No vehicles yet." },
  depots: { title: "Depots", kind: "depot", empty: "No depots yet." },
  sites: { title: "Sites", kind: "site", empty: "No charging sites. Vehicles run on the charge that they start with." },
  chargers: { title: "Chargers", empty: "No kinds of charger. A site can state its own power_kw instead." },
  travel: { title: "Travel", empty: "No travel table. Every leg is estimated from the straight line." },
  settings: { title: "Settings" },
};

export const tableOf = (place) => Object.keys(TABLES).find((name) => TABLES[name].kind === place.kind);

const TEXT = [
  "id",
  "name",
  "company",
  "depot",
  "end_depot",
  "charger",
  "candidates",
  "build",
  "curve",
  "from",
  "to",
  "key",
  "value",
];

export const isText = (column) => TEXT.includes(column);

/** `blank` is what holds while the cell is blank. */
export const SETTINGS = {
  speed_kmh: { blank: "40", meaning: "Speed on legs that are not in the travel table." },
  detour_factor: { blank: "automatic", meaning: "Road distance over straight line; if blank 1.3, or 1 on a plane." },
  fewest_vehicles: { blank: "no", meaning: "yes: use as few vehicles as possible, even at a higher cost." },
  charging: { blank: "partial", meaning: "How much to take at a charger. The cell lists the policies." },
  site_visits: { blank: "unlimited", meaning: "How often the whole fleet may visit each site." },
  price_service: { blank: "yes", meaning: "Whether time at stops counts in the cost per hour." },
  price_charging: { blank: "yes", meaning: "Whether charging time counts in the cost per hour." },
  charge_with_passengers: { blank: "no", meaning: "yes: a vehicle may charge or swap with someone on board." },
  excess_ride_cost_per_hour: { blank: "0", meaning: "The cost of an hour that passengers spend beyond direct trips." },
  max_ride_factor: { blank: "none", meaning: "A ride with no max_ride_min may last this many times its direct trip." },
  max_ride_extra_min: { blank: "none", meaning: "Minutes on top of that limit, or of the direct trip if it is blank." },
  promise_min: { blank: "15", meaning: "The width of the pickup window to promise. Solving ignores it." },
  exclusive_ends: { blank: "no", meaning: "yes: every vehicle, even an idle one, drives to an end depot of its own." },
};
