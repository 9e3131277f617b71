/** Starts a siting study. */

import { api, pages } from "../lib/api.js";
import { ask, field } from "../lib/dialog.js";
import { byId, el } from "../lib/dom.js";
import { requireSaved } from "./drafts.js";
import { numberIn, roadsIn } from "./solve-form.js";

const ABOUT =
  "Finds which candidate sites the companies should build together, what that saves against building alone, " +
  "who pays what, and how firm the choice is.";
const TIME_HINT = "A case is a group of companies, or a price of the most powerful charger. Three companies make 11.";

function askForStudy(scenarioId, drafts) {
  const timeLimit = el("input", { type: "number", min: 0.1, step: "any", placeholder: "Automatic" });
  const seed = el("input", { type: "number", min: 0, max: 2147483647, value: 1 });
  // The Solve form has this choice where there are roads, and the study starts from what is chosen there.
  const roads = byId("roads")?.cloneNode(true);
  roads?.removeAttribute("id");
  if (roads) roads.value = byId("roads").value;
  return ask({
    title: "Siting study",
    body: [
      el("p", {}, ABOUT),
      field("Seconds for each case", timeLimit, TIME_HINT),
      roads && field("Distances", roads),
      field("Random seed", seed),
    ],
    confirm: "Start study",
    async act() {
      await requireSaved(drafts);
      const options = { time_limit_s: numberIn(timeLimit), seed: numberIn(seed), roads: roadsIn(roads) };
      location.assign(pages.study((await api.post(`scenarios/${scenarioId}/studies/`, options)).id));
    },
  });
}

/** The button comes and goes with the list of studies, which htmx replaces. */
export function mountStudyForm(root, scenarioId, drafts) {
  root.addEventListener("click", ({ target }) => target.closest("#new-study") && askForStudy(scenarioId, drafts));
}
