/** The course of a leg: the line of its road where the plan has one, and else straight. */

/** The positions of an encoded polyline with five decimals. */
export function decode(text) {
  const positions = [];
  let index = 0;
  function step() {
    let [value, shift, chunk] = [0, 0, 0x20];
    for (; chunk >= 0x20; shift += 5) {
      chunk = text.charCodeAt(index++) - 63;
      value |= (chunk & 0x1f) << shift;
    }
    return value & 1 ? ~(value >> 1) : value >> 1;
  }
  for (let [lat, lon] = [0, 0]; index < text.length;) positions.push([(lat += step()) / 1e5, (lon += step()) / 1e5]);
  return positions;
}

const courses = new WeakMap();

/** The positions from the stop before to this one. */
export function courseTo(stop) {
  if (!courses.has(stop))
    courses.set(stop, [stop.route.stops[stop.order - 1].position, ...decode(stop.line ?? ""), stop.position]);
  return courses.get(stop);
}

/** The position at a share of the way to a stop. */
export function onTheWayTo(stop, share) {
  const positions = courseTo(stop);
  const narrowing = stop.line ? Math.cos((stop.position[0] * Math.PI) / 180) : 1;
  const distance = (from, to) => Math.hypot(to[0] - from[0], (to[1] - from[1]) * narrowing);
  const [next, part] = locate(lengthsAlong(positions, distance), share);
  return positions[next - 1].map((value, axis) => value + (positions[next][axis] - value) * part);
}

/** Two corners of the box that holds a route, which spare the map a look at every bend. */
export function cornersOf(route) {
  let [south, west] = route.stops[0].position;
  let [north, east] = [south, west];
  for (const stop of route.stops.slice(1)) {
    for (const position of courseTo(stop)) {
      south = Math.min(south, position[0]);
      west = Math.min(west, position[1]);
      north = Math.max(north, position[0]);
      east = Math.max(east, position[1]);
    }
  }
  return [
    [south, west],
    [north, east],
  ];
}

/** How far along a line each of its points is. */
export function lengthsAlong(points, distance) {
  let length = 0;
  return points.map((point, index) => (length += index && distance(points[index - 1], point)));
}

/** Where a share of a line's length lies: [the index of the next point, the share of the way to it]. */
export function locate(lengths, share) {
  const length = share * lengths.at(-1);
  const next = lengths.findIndex((reached, index) => index > 0 && reached >= length);
  return [next, (length - lengths[next - 1]) / (lengths[next] - lengths[next - 1] || 1)];
}
