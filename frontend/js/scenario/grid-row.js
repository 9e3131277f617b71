/** One editable row, with its faults under it. */

import { byId, el, fill, iconButton } from "../lib/dom.js";
import { SETTINGS, isText } from "./columns.js";
import { NEW } from "./drafts.js";

/** A fault may lie elsewhere, as when a depot is renamed that vehicles still start from. */
function faultLines(error, isOwn) {
  if (!error.faults?.length) return [error.message];
  return error.faults.map((fault) =>
    isOwn(fault)
      ? [fault.column && el("strong", {}, `${fault.column}: `), `${fault.message} ${fault.remedy}`]
      : fault.text,
  );
}

/**
 * A `tbody` for `row`. `actions` are `saved(row)`, `remove(row)` and `dismiss()`, the last for a new row that is
 * given up.
 */
export function gridRow({ table, columns, row, drafts, actions }) {
  const isNew = row.key === NEW;
  const isSetting = table === "settings";
  const draft = () => drafts.of(table).get(row.key);
  const saved = (column) => row.cells[column] ?? "";
  const title = isNew ? "the new row" : (row.cells.id ?? row.cells.key ?? `${row.cells.from} to ${row.cells.to}`);
  const noteId = `note-${row.key}`;
  const note = el("div", { class: "row-note", id: noteId, role: "alert" });
  const noteRow = el("tr", { class: "note-row" }, el("td", { colspan: columns.length + 1 }, note));
  const inputs = new Map();

  function renderNote(error, isOwn) {
    const button = (text, style, onclick) => el("button", { type: "button", class: `button ${style}`, onclick }, text);
    noteRow.hidden = !error && !isNew;
    fill(
      note,
      error &&
        el(
          "ul",
          { class: "field-fault" },
          faultLines(error, isOwn).map((line) => el("li", {}, line)),
        ),
      isNew && button("Save row", "primary", save),
      !isNew && error && error.status !== 400 && button("Try again", "", save),
      (isNew || error) && button(isNew ? "Cancel" : "Undo", "", undo),
    );
  }

  let shownError;
  function sync() {
    const { cells = {}, error = null } = draft() ?? {};
    const ids = ["", row.cells.id, cells.id?.trim(), row.cells.key];
    const isOwn = (fault) => (!fault.table || fault.table === table) && ids.includes(fault.id);
    const faulty = error?.faults?.filter(isOwn).map((fault) => fault.column) ?? [];
    for (const [column, input] of inputs) {
      const text = cells[column] ?? saved(column);
      if (input.value !== text) input.value = text;
      const blamed = faulty.includes(column) || (Boolean(error) && !isNew && column in cells);
      input.setAttribute("aria-invalid", blamed);
      if (blamed) input.setAttribute("aria-describedby", noteId);
      else input.removeAttribute("aria-describedby");
    }
    if (error !== shownError) renderNote((shownError = error), isOwn);
  }

  async function save() {
    const answer = await drafts.save(table, row.key);
    if (answer) row.cells = answer.cells;
    sync();
    if (answer) actions.saved(answer, isNew);
  }

  function undo() {
    drafts.discard(table, row.key);
    if (isNew) return actions.dismiss();
    sync();
    if (!body.contains(document.activeElement)) inputs.values().next().value.focus({ preventScroll: true });
  }

  function cell(column) {
    if (isSetting && column === "key") return el("th", { scope: "row" }, row.cells.key);
    const input = el("input", {
      "aria-label": `${column} of ${title}`,
      name: column,
      size: 1,
      placeholder: isSetting && SETTINGS[row.key]?.blank,
      list: isSetting && byId(`values-${row.key}`)?.id,
      autocomplete: "off",
      spellcheck: "false",
    });
    input.addEventListener("input", () => {
      drafts.type(table, row.key, column, input.value, saved(column));
      if (!draft()) sync();
    });
    input.addEventListener("blur", () => {
      if (!isNew && draft() && !draft().tried) save();
    });
    input.addEventListener("keydown", ({ key }) => {
      if (key === "Enter" && draft()) save();
      if (key === "Escape" && !isNew) undo();
    });
    inputs.set(column, input);
    return el("td", { class: isText(column) ? "cell" : "cell number" }, input);
  }

  const last = isSetting
    ? el("td", { class: "muted meaning" }, SETTINGS[row.key]?.meaning)
    : el(
        "td",
        { class: "row-actions" },
        !isNew && iconButton("trash", `Delete ${title}`, () => actions.remove(row, title)),
      );
  const body = el(
    "tbody",
    { "data-row": row.key, class: isNew && "new" },
    el("tr", {}, columns.map(cell), last),
    noteRow,
  );
  sync();
  return body;
}
