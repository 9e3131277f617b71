/** Forcing sites open or shut, and running the study again. */

import { api, pages } from "../lib/api.js";
import { byId, el, fill } from "../lib/dom.js";
import { showError } from "../lib/faults.js";
import { count } from "../lib/format.js";
import { nameOf } from "../lib/places.js";
import { forcingOf, optionsOf } from "./model.js";

const UNFORCED = new Map([
  [null, "Not forced"],
  [true, "As in the tables: open"],
  [false, "As in the tables: shut"],
]);

/** The control that says what the next study is to do with a candidate site. */
export function forcingChoice(store, site) {
  const withCharger = (id) => [`open:${id}`, `Open with ${store.report.chargerName(id)}`];
  const chosen = store.forcing.get(site.id) ?? "";
  const named = site.candidates.filter((id) => site.candidates.length > 1 || chosen === `open:${id}`);
  const choices = [
    ["", UNFORCED.get(site.build)],
    ["open", "Force open"],
    ...named.map(withCharger),
    ["shut", "Force shut"],
  ];
  const onchange = ({ target }) => {
    const forcing = new Map(store.forcing).set(site.id, target.value);
    if (!target.value) forcing.delete(site.id);
    store.set({ forcing });
  };
  return el(
    "select",
    { class: "input", "aria-label": `${nameOf(site)} in the next study`, onchange },
    choices.map(([value, text]) => el("option", { value, selected: value === chosen }, text)),
  );
}

function changes({ study, forcing }) {
  const before = forcingOf(study.options);
  return [...new Set([...before.keys(), ...forcing.keys()])].filter((site) => before.get(site) !== forcing.get(site));
}

export function mountForcing(store) {
  const buttons = [byId("again"), byId("again-forced")];
  const enable = (enabled) => buttons.forEach((button) => (button.disabled = !enabled));

  async function runAgain() {
    const { study, forcing } = store;
    enable(false);
    try {
      // A study on straight lines stays on them, so that the two reports compare.
      const options = { ...study.options, roads: study.roads && null, ...(forcing && optionsOf(forcing)) };
      location.assign(pages.study((await api.post(`scenarios/${study.scenario}/studies/`, options)).id));
    } catch (error) {
      showError(byId("action-error"), error);
      byId("action-error").scrollIntoView({ block: "center" });
      enable(true);
    }
  }

  for (const button of buttons) button.addEventListener("click", runAgain);
  addEventListener("pageshow", () => enable(true));
  store.watch(["forcing"], () => {
    const changed = changes(store).length;
    byId("pending").hidden = changed === 0;
    fill(byId("pending-text"), `${count(changed, "site")} changed. This report stays as it is.`);
  });
}
