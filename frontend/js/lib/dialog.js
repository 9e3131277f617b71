/** Asks before acting. */

import { el } from "./dom.js";
import { showError } from "./faults.js";

/**
 * Opens a modal form. `act` runs when it is confirmed; if that fails, the form stays open and says why.
 * Resolves to whether the action was done.
 */
export function ask({ title, body, confirm, danger = false, act }) {
  const errorSlot = el("div", { role: "alert", hidden: true });
  const submit = el("button", { class: `button ${danger ? "danger" : "primary"}` }, confirm);
  const cancel = el("button", { type: "button", class: "button", onclick: () => dialog.close() }, "Cancel");
  const actions = el("div", { class: "dialog-actions" }, cancel, submit);
  const form = el("form", { class: "stack" }, el("h2", {}, title), body, errorSlot, actions);
  const dialog = el("dialog", { "aria-label": title }, form);

  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    submit.disabled = true;
    try {
      await act();
      dialog.close("done");
    } catch (error) {
      showError(errorSlot, error);
      submit.disabled = false;
    }
  });

  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(dialog.returnValue === "done");
    });
  });
}

export const field = (label, input, hint) =>
  el(
    "label",
    { class: "field" },
    el("span", { class: "label" }, label),
    input,
    hint && el("span", { class: "hint" }, hint),
  );
