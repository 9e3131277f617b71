/** Starts a comparison, and says beforehand how long it will take. */

import { api } from "../lib/api.js";
import { announce, byId, el } from "../lib/dom.js";
import { showError } from "../lib/faults.js";
import { count, number } from "../lib/format.js";
import { roughly } from "./words.js";

const form = byId("compare");
const fields = form.elements;

const numbersIn = (input) =>
  input.value
    .split(/[\s,;%]+/)
    .filter(Boolean)
    .map(Number);

function chosenOptions() {
  const drawn = {
    dynamisms: numbersIn(fields.dynamisms).map((percent) => percent / 100),
    at_lead_time_min: fields.at_lead_time_min.valueAsNumber,
    lead_times_min: numbersIn(fields.lead_times_min),
    at_dynamism: fields.at_dynamism.valueAsNumber / 100,
  };
  return {
    policies: new FormData(form).getAll("policies"),
    ...(fields.source.value === "drawn" ? drawn : { use_booked_at: true }),
    seeds: fields.seeds.valueAsNumber,
    time_limit_s: fields.time_limit_s.valueAsNumber,
    site_visits: fields.site_visits.value.trim() || null,
  };
}

/** A setting that is in both tables is simulated once. */
function countSettings(options) {
  if (options.use_booked_at) return 1;
  return new Set([
    ...options.dynamisms.map((dynamism) => `${dynamism} ${options.at_lead_time_min}`),
    ...options.lead_times_min.map((lead) => `${options.at_dynamism} ${lead}`),
  ]).size;
}

function listFault(input) {
  const [min, max, most] = ["min", "max", "most"].map((name) => Number(input.dataset[name]));
  const values = numbersIn(input);
  if (values.length <= most && values.every((value) => value >= min && value <= max)) return "";
  return `Give up to ${most} numbers from ${number(min)} to ${number(max)}, with commas between them.`;
}

function refresh() {
  const options = chosenOptions();
  const settings = countSettings(options);
  fields.drawn.hidden = fields.drawn.disabled = Boolean(options.use_booked_at);
  fields.policies[0].setCustomValidity(options.policies.length < 2 ? "Choose at least two policies." : "");
  fields.dynamisms.setCustomValidity(settings ? listFault(fields.dynamisms) : "Give a dynamism or a lead time.");
  fields.lead_times_min.setCustomValidity(listFault(fields.lead_times_min));

  const days = settings * options.policies.length * options.seeds;
  const estimate = `${count(days, "simulated day")}: ${roughly(days * options.time_limit_s)}.`;
  announce(byId("estimate"), form.matches(":valid") ? el("span", {}, estimate) : null);
}

form.addEventListener("input", refresh);
form.addEventListener("submit", async (event) => {
  event.preventDefault();
  fields.start.disabled = true;
  showError(byId("compare-error"), null);
  try {
    const { id } = await api.post(`scenarios/${byId("main").dataset.scenarioId}/comparisons/`, chosenOptions());
    location.assign(`/comparisons/${id}/`);
  } catch (error) {
    showError(byId("compare-error"), error);
    fields.start.disabled = false;
  }
});
addEventListener("pageshow", () => {
  fields.start.disabled = false;
  refresh();
});
