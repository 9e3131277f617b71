/** Asks for the plan while the page's other modules still load: a large one keeps the server as long as they take. */

import { api } from "../lib/api.js";

const { runId, planVersion } = document.getElementById("main").dataset;

/** The details as the page opened, or null. A failure is left for the next request to meet and report. */
export const firstDetails = planVersion > 0 ? api.get(`runs/${runId}/plan/details/`).catch(() => null) : null;
