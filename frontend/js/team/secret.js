/** Shows a link or a token, the one time that it can be seen. */

import { field } from "../lib/dialog.js";
import { el } from "../lib/dom.js";

/** For how many days a link is to work. */
export const daysInput = () => el("input", { type: "number", min: 1, max: 30, value: 7, required: true });

export function showSecret({ title, label, secret, hint }) {
  const input = el("input", { readonly: true, value: secret, onfocus: () => input.select() });
  const outcome = el("p", { class: "muted", role: "status" });

  async function copy() {
    try {
      await navigator.clipboard.writeText(secret);
      outcome.textContent = "Copied.";
    } catch {
      input.focus();
      outcome.textContent = "The browser did not allow that. The text is selected: copy it with the keyboard.";
    }
  }

  const actions = el(
    "div",
    { class: "dialog-actions" },
    el("button", { type: "button", class: "button primary", onclick: copy }, "Copy"),
    el("button", { type: "button", class: "button", onclick: () => dialog.close() }, "Done"),
  );
  const warning = el("p", {}, `Copy it now: it is not shown again. ${hint}`);
  const content = el("div", { class: "stack" }, el("h2", {}, title), warning, field(label, input), outcome, actions);
  const dialog = el("dialog", { class: "wide", "aria-label": title, onclose: () => dialog.remove() }, content);
  document.body.append(dialog);
  dialog.showModal();
}
