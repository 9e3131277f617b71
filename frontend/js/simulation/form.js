/** Starts a comparison, and says beforehand how long it will take. */

import { api, pages } from "../lib/api.js";
import { announce, byId, el } from "../lib/dom.js";
import { showError } from "../lib/faults.js";
import { count, number } from "../lib/format.js";
import { roughly } from "./words.js";

const form = byId("compare");
const fields = form.elements;
const rides = Number(form.dataset.rides);
// A rough allowance for an answer, which comes on top of the day's time limit and is slower on a larger day.
const SECONDS_A_CALL = 0.01 + rides / 20_000;

const numbersIn = (input) =>
  input.value
    .split(/[\s,;%]+/)
    .filter(Boolean)
    .map(Number);

function chosenOptions() {
  const fixed = `fixed:${fields.portion.valueAsNumber}`;
  const drawn = {
    dynamisms: numbersIn(fields.dynamisms).map((percent) => percent / 100),
    at_lead_time_min: fields.at_lead_time_min.valueAsNumber,
    lead_times_min: numbersIn(fields.lead_times_min),
    at_dynamism: fields.at_dynamism.valueAsNumber / 100,
  };
  return {
    policies: [...new FormData(form).getAll("policies"), ...(fields.fixed.checked ? [fixed] : [])],
    ...(fields.source.value === "drawn" ? drawn : { use_booked_at: true }),
    seeds: fields.seeds.valueAsNumber,
    time_limit_s: fields.time_limit_s.valueAsNumber,
    site_visits: fields.site_visits.value.trim() || null,
  };
}

/** How many calls a day has in each setting. One that is in both tables is simulated once. */
function callsBySetting(options) {
  if (options.use_booked_at) return [Number(form.dataset.booked)];
  const shares = new Map([
    ...options.dynamisms.map((dynamism) => [`${dynamism} ${options.at_lead_time_min}`, dynamism]),
    ...options.lead_times_min.map((lead) => [`${options.at_dynamism} ${lead}`, options.at_dynamism]),
  ]);
  return [...shares.values()].map((dynamism) => dynamism * rides);
}

function estimate(options, calls) {
  const repeats = options.policies.length * options.seeds;
  const seconds = calls.reduce((sum, ofDay) => sum + options.time_limit_s + ofDay * SECONDS_A_CALL, 0);
  return `${count(repeats * calls.length, "simulated day")}: ${roughly(repeats * seconds)}.`;
}

function listFault(input) {
  const [min, max, most] = ["min", "max", "most"].map((name) => Number(input.dataset[name]));
  const values = numbersIn(input);
  if (values.length <= most && values.every((value) => value >= min && value <= max)) return "";
  return `Give up to ${most} numbers from ${number(min)} to ${number(max)}, with commas between them.`;
}

function refresh() {
  const options = chosenOptions();
  const calls = callsBySetting(options);
  fields.drawn.hidden = fields.drawn.disabled = Boolean(options.use_booked_at);
  fields.portion.disabled = !fields.fixed.checked;
  fields.policies[0].setCustomValidity(options.policies.length < 2 ? "Choose at least two policies." : "");
  fields.dynamisms.setCustomValidity(calls.length ? listFault(fields.dynamisms) : "Give a dynamism or a lead time.");
  fields.lead_times_min.setCustomValidity(listFault(fields.lead_times_min));

  announce(byId("estimate"), form.matches(":valid") ? el("span", {}, estimate(options, calls)) : null);
}

form.addEventListener("input", refresh);
form.addEventListener("submit", async (event) => {
  event.preventDefault();
  fields.start.disabled = true;
  showError(byId("compare-error"), null);
  try {
    const { id } = await api.post(`scenarios/${byId("main").dataset.scenarioId}/comparisons/`, chosenOptions());
    location.assign(pages.comparison(id));
  } catch (error) {
    showError(byId("compare-error"), error);
    fields.start.disabled = false;
  }
});
addEventListener("pageshow", () => {
  fields.start.disabled = false;
  refresh();
});
