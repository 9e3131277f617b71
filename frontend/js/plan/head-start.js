/**
 * Asks for the plan while the page's styles and other modules still load: a large one keeps the server as long as they
 * take. So this module imports nothing, and runs before the page is parsed.
 */

const { details } = document.getElementById("head-start").dataset;

/** The details as the page opened, or null. A failure is left for the next request to meet and report. */
export const firstDetails = details
  ? fetch(details)
      .then((response) => (response.ok ? response.json() : null))
      .catch(() => null)
  : null;
