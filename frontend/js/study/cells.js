/** What the report's tables share. */

import { el } from "../lib/dom.js";
import { number } from "../lib/format.js";

export const NOTHING = "–";

export const money = (value) => (value == null ? NOTHING : number(value, 2).replace("-", "−"));

export const figureCell = (...content) => el("td", { class: "number" }, content);

export const heading = (text, attributes = {}) => el("th", { scope: "col", ...attributes }, text);

export const figureHeading = (text) => heading(text, { class: "number" });

export const rowHeading = (...content) => el("th", { scope: "row" }, content);

export const aside = (text) => text && el("span", { class: "aside" }, text);

export const swatch = (report, company) => el("span", { class: "swatch", "data-colour": report.colourOf(company) });
