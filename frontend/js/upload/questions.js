/** What the files leave open, each with the answers to choose from. */

import { field } from "../lib/dialog.js";
import { el } from "../lib/dom.js";

/** A list of [value, text] `options`. While `value` is null, it asks for a choice. */
export function chooser(attributes, options, value, onChoice) {
  return el(
    "select",
    { ...attributes, "aria-invalid": String(value === null), onchange: ({ target }) => onChoice(target.value) },
    value === null && el("option", { selected: true, disabled: true }, "Choose…"),
    options.map(([one, text]) => el("option", { value: one, selected: one === value }, text)),
  );
}

export function questionField({ id, text, options, answer }, choose) {
  const select = chooser(
    { "data-key": `question ${id}` },
    options.map((option) => [option.value, option.text]),
    answer,
    (value) => choose(({ answers }) => (answers[id] = value)),
  );
  return el("div", { class: answer === null ? "notice warning" : "notice" }, field(text, select));
}
