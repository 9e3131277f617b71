/** [label, value] facts as a description list. Those without a value are left out, and with none there is no list. */

import { el } from "./dom.js";

export function factList(facts, attributes = {}) {
  const given = facts.filter(([, value]) => value).map(([label, value]) => [el("dt", {}, label), el("dd", {}, value)]);
  return given.length > 0 && el("dl", attributes, given);
}
