/** The course of a leg: the line of its road where the plan has one, and else straight. */

/** The positions of an encoded polyline with five decimals. */
function decode(text) {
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

function measure(stop) {
  const positions = [stop.route.stops[stop.order - 1].position, ...decode(stop.line ?? ""), stop.position];
  const narrowing = stop.line ? Math.cos((stop.position[0] * Math.PI) / 180) : 1;
  const distance = ([lat, lon], [toLat, toLon]) => Math.hypot(toLat - lat, (toLon - lon) * narrowing);
  return { positions, lengths: lengthsAlong(positions, distance) };
}

/** The `positions` from the stop before to this one, and the `lengths` up to each. */
export function courseTo(stop) {
  if (!courses.has(stop)) courses.set(stop, measure(stop));
  return courses.get(stop);
}

/** Every position that a route passes. */
export const positionsOf = (route) => route.stops.slice(1).flatMap((stop) => courseTo(stop).positions);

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
