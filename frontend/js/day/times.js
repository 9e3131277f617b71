/** Times as they are typed. */

import { clock } from "../lib/format.js";

const DAY_MIN = 1440;

/** As a clock face shows it, whatever the day. */
export const faceOf = (minutes) => clock(Math.round(minutes) % DAY_MIN);

/** "25:30" is 1530. A blank is null. */
export function minutesOf(text) {
  const [hours, minutes] = text.split(":").map(Number);
  return text ? 60 * hours + minutes : null;
}

/** A time on a clock face, on the day that puts it at most twelve hours before `now`: at 23:00, 00:30 is tomorrow. */
export function timeNear(text, now) {
  const minutes = minutesOf(text);
  return minutes === null ? null : minutes + DAY_MIN * Math.max(0, Math.ceil((now - DAY_MIN / 2 - minutes) / DAY_MIN));
}
