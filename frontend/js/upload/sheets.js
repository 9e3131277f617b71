/** How each file and its columns were understood, with the means to say otherwise. */

import { el } from "../lib/dom.js";
import { count } from "../lib/format.js";
import { chooser } from "./questions.js";

const LEAVE_OUT = ["", "Leave out"];

function columnRow(file, { heading, column, suggestion, samples }, offered, choose) {
  const names = [...new Set([...offered, column, suggestion].filter(Boolean))];
  const select = chooser(
    { class: "input", "aria-label": `Read ${heading} of ${file} as`, "data-key": `column ${file} ${heading}` },
    [LEAVE_OUT, ...names.map((name) => [name, name.replace("+", " and ")])],
    column,
    (value) => choose(({ columns }) => ((columns[file] ??= Object.create(null))[heading] = value)),
  );
  return el(
    "tr",
    {},
    el("th", { scope: "row" }, heading),
    el("td", { class: "muted" }, el("span", { class: "samples" }, samples.join(" · "))),
    el("td", {}, select, suggestion && el("p", { class: "muted" }, `Perhaps ${suggestion.replace("+", " and ")}`)),
  );
}

function columnTable({ file, table, columns }, offered, choose, isAlone) {
  const headings = ["In the file", "First values", "Read as"].map((text) => el("th", { scope: "col" }, text));
  const read = columns.filter(({ column }) => column).length;
  return el(
    "details",
    { "data-file": file, open: isAlone || columns.some(({ heading, column }) => heading !== column) },
    el("summary", { class: "muted", "data-key": `fold ${file}` }, `${read} of ${count(columns.length, "column")} read`),
    el(
      "table",
      { class: "table mapping" },
      el("thead", {}, el("tr", {}, headings)),
      el(
        "tbody",
        {},
        columns.map((column) => columnRow(file, column, offered[table], choose)),
      ),
    ),
  );
}

/** `offered` has the columns of each table. `choose(change)` lets `change` alter the choices, and reads again. */
export function sheetSection(sheet, offered, choose, isAlone) {
  const { file, table, rows, columns, publisher } = sheet;
  const select = chooser(
    { class: "input push", "aria-label": `Table in ${file}`, "data-key": `table ${file}` },
    [LEAVE_OUT, ...(publisher ? ["sites"] : Object.keys(offered)).map((name) => [name, name])],
    table,
    (value) =>
      choose((choices) => {
        choices.tables[file] = value;
        delete choices.columns[file];
      }),
  );
  const size = publisher ? `${count(rows, "site")} from the ${publisher}` : table && count(rows, "row");
  return el(
    "div",
    { class: "sheet" },
    el("div", { class: "row" }, el("h3", { class: "clip" }, file), el("span", { class: "muted" }, size), select),
    columns.length > 0 && columnTable(sheet, offered, choose, isAlone),
  );
}
