/** The examples, each opened in one click. */

import { api } from "../lib/api.js";
import { byId, el, fill } from "../lib/dom.js";
import { showError } from "../lib/faults.js";

export async function mountExamples(open) {
  const errorSlot = byId("examples-error");

  function card({ slug, title, description }) {
    const button = el(
      "button",
      { type: "button", class: "button", "aria-label": `Open example: ${title}` },
      "Open example",
    );
    button.addEventListener("click", async () => {
      button.disabled = true;
      await open(slug).catch((error) => showError(errorSlot, error));
      button.disabled = false;
    });
    return el("li", { class: "example" }, el("h3", {}, title), el("p", { class: "muted" }, description), button);
  }

  try {
    fill(byId("examples"), (await api.get("examples/")).map(card));
  } catch (error) {
    showError(errorSlot, error);
  }
}
