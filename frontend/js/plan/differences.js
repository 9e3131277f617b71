/** How one plan differs from another, in words. */

import { count, number } from "../lib/format.js";

/** Such as "+1.50", "−3" and "±0". */
export function signed(value, decimals = 0) {
  const size = number(Math.abs(value), decimals);
  return `${size === number(0, decimals) ? "±" : value > 0 ? "+" : "−"}${size}`;
}

export const changedText = (requests) => `${requests ? count(requests, "request") : "No request"} changed vehicle`;
