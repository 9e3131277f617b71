/** Shows why a call was refused. */

import { el, fill } from "./dom.js";
import { count } from "./format.js";

const MOST_IN_A_LINE = 4;

/** What went wrong, in a line or two. */
export function errorText({ faults, message }) {
  if (!faults?.length) return message;
  const rest = faults.length - MOST_IN_A_LINE;
  const texts = faults.slice(0, MOST_IN_A_LINE).map((fault) => fault.text);
  return [...texts, ...(rest > 0 ? [`And ${count(rest, "more fault")}.`] : [])].join(" ");
}

/** Puts an error into `slot`, or clears the slot when there is none. */
export function showError(slot, error) {
  slot.hidden = !error;
  fill(slot, error && el("p", { class: "notice error" }, errorText(error)));
}

/** Puts the error of a call into `slot`, or clears the slot. Resolves to whether the call succeeded. */
export async function showOutcome(slot, call) {
  const error = await call.then(
    () => null,
    (refusal) => refusal,
  );
  showError(slot, error);
  return !error;
}

function faultRow({ file, table, row, id, column, message, remedy }) {
  return el(
    "tr",
    {},
    el("td", {}, file || table),
    el("td", { "data-label": "row" }, row ?? id),
    el("td", { "data-label": "column" }, column),
    el("td", {}, message, remedy && el("p", { class: "muted" }, remedy)),
  );
}

export function faultTable(faults) {
  const headings = ["File", "Row", "Column", "What is wrong, and what to do"];
  return el(
    "div",
    { class: "faults", tabindex: 0, role: "group", "aria-label": "Faults" },
    el(
      "table",
      { class: "table" },
      el(
        "thead",
        {},
        el(
          "tr",
          {},
          headings.map((text) => el("th", { scope: "col" }, text)),
        ),
      ),
      el("tbody", {}, faults.map(faultRow)),
    ),
  );
}
