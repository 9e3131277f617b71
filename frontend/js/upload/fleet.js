/** The depot and the vehicles for files that have none: typed in, or taken from an earlier scenario. */

import { api } from "../lib/api.js";
import { field } from "../lib/dialog.js";
import { el, fill } from "../lib/dom.js";

const MOST_EARLIER = 100;
const PLACE = { lat: "Latitude", lon: "Longitude", x: "x in km", y: "y in km" };

/** [column, label, what holds while it is blank] */
const depotFields = ({ on_globe: onGlobe }) => [
  ...(onGlobe ? ["lat", "lon"] : ["x", "y"]).map((axis) => [axis, PLACE[axis]]),
  ["opens", "Opens", "00:00"],
  ["closes", "Closes", "never"],
];

/** There is a capacity for each kind of load that the requests have. */
function vehicleFields({ sheets }) {
  const columns = sheets
    .flatMap((sheet) => (sheet.table === "requests" ? sheet.columns : []))
    .map((c) => c.column ?? "");
  const things = columns.flatMap((column) => column.match(/^load_(.+)/)?.[1] ?? []);
  const isPlain = columns.includes("load") || things.length === 0;
  return [
    ["count", "How many", "1"],
    ...(isPlain ? [["capacity", "Capacity", "no limit"]] : []),
    ...things.map((thing) => [`capacity_${thing}`, `Capacity in ${thing}`, "no limit"]),
    ["battery_kwh", "Battery in kWh", "no limit"],
    ["consumption_kwh_per_km", "kWh per km"],
    ["reserve_soc_pct", "Reserve in %", "0"],
  ];
}

/** Fields that stay keep their text and the keyboard. */
function showFields(fieldset, wanted) {
  const named = (column) => fieldset.elements[column]?.closest("label");
  for (const { name } of [...fieldset.elements]) if (!wanted.some(([column]) => column === name)) named(name).remove();
  let previous = fieldset.querySelector("legend");
  for (const [column, label, placeholder] of wanted) {
    if (!named(column)) previous.after(field(label, el("input", { name: column, placeholder, autocomplete: "off" })));
    previous = named(column);
  }
}

/** In a table, a blank capacity for a thing means no room for it, which nobody means here. */
const cellOf = ({ name, value }) => [name, value.trim() || (name.startsWith("capacity_") ? "unlimited" : "")];
const cellsIn = (fieldset) => Object.fromEntries([...fieldset.elements].map(cellOf));
const isBlank = (fieldset) => [...fieldset.elements].every(({ value }) => value.trim() === "");

/** `part(name)` finds the elements. `onChange()` is called when the files should be read again. */
export function mountFleet(part, onChange) {
  const [section, earlier, depots, vehicles] = ["fleet", "earlier", "depots", "vehicles"].map(part);
  let firstDepot = null;
  let listing = null;

  async function listEarlier() {
    fill(earlier, el("option", { value: "" }, "What I type here"));
    const { results } = await api.get("scenarios/", { page_size: MOST_EARLIER });
    earlier.append(...results.map(({ id, name }) => el("option", { value: id }, name)));
  }

  section.addEventListener("change", () => {
    part("typed").hidden = earlier.value !== "";
    onChange();
  });

  return {
    isUsed: () => earlier.value !== "" || !isBlank(depots) || !isBlank(vehicles),

    /** The tables that the files lack, and on which the person has not begun. */
    awaited: (preview) =>
      (preview?.missing ?? []).filter((table) => table !== "requests" && !earlier.value && isBlank(part(table))),

    show(preview) {
      const lacks = (table) => preview.missing.includes(table);
      depots.hidden = !lacks("depots");
      vehicles.hidden = !lacks("vehicles");
      section.hidden = depots.hidden && vehicles.hidden;
      if (section.hidden) return;
      firstDepot = lacks("depots") ? "depot" : preview.points.find(({ table }) => table === "depots")?.id;
      showFields(depots, depotFields(preview));
      showFields(vehicles, vehicleFields(preview));
      // Without the list one can still type, so a failure only means asking again next time.
      listing ??= listEarlier().catch(() => (listing = null));
    },

    addTo(form) {
      if (section.hidden) return;
      if (earlier.value) return form.append("from_scenario", earlier.value);
      const rows = {};
      if (!isBlank(depots)) rows.depots = [{ id: "depot", ...cellsIn(depots) }];
      if (!isBlank(vehicles)) rows.vehicles = [{ id: "vehicle", depot: firstDepot ?? "", ...cellsIn(vehicles) }];
      form.append("rows", JSON.stringify(rows));
    },

    placeDepot({ lat, lng }) {
      if (section.hidden || depots.hidden || earlier.value) return;
      const { elements } = depots;
      (elements.lat ?? elements.y).value = lat.toFixed(5);
      (elements.lon ?? elements.x).value = lng.toFixed(5);
      onChange();
    },

    clear() {
      for (const fieldset of [depots, vehicles]) showFields(fieldset, []);
      earlier.value = "";
      part("typed").hidden = false;
      section.hidden = true;
    },
  };
}
