/** One key figure, for a list of the class `figures`. `short` marks its note as a warning. */

import { el } from "./dom.js";

export const figure = (label, { value, unit, note, short } = { value: "–" }) =>
  el(
    "div",
    { class: "figure" },
    el("dt", {}, label),
    el("dd", { class: "figure-value" }, value, unit && el("small", {}, ` ${unit}`)),
    el("dd", { class: short ? "figure-note short" : "figure-note" }, note),
  );
