/** Asks which column to add to a table. */

import { ask, field } from "../lib/dialog.js";
import { el } from "../lib/dom.js";

const OPEN_ENDED = { requests: "load_", vehicles: "capacity_" };

/** Resolves to the column's name, or to null. */
export async function askForColumn(table, unused) {
  const prefix = OPEN_ENDED[table];
  const select = el(
    "select",
    {},
    unused.map((name) => el("option", {}, name)),
    prefix && el("option", { value: "" }, `${prefix}…`),
  );
  const thing = el("input", { required: true, pattern: "[A-Za-z0-9_]+", placeholder: "pallets" });
  const thingField = field(
    "What is counted",
    thing,
    "Letters and digits. Use the same word in requests and in vehicles.",
  );
  const update = () => (thingField.hidden = thing.disabled = select.value !== "");
  select.addEventListener("change", update);
  update();

  const body = [field("Column", select, "A column is kept once one of its cells has a value."), thingField];
  const done = await ask({ title: "Add a column", body, confirm: "Add column", act: () => {} });
  return done ? select.value || prefix + thing.value.toLowerCase() : null;
}
