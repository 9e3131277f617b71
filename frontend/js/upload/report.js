/** What stands in the way of an import, and what only deserves a look. */

import { el, iconButton } from "../lib/dom.js";
import { errorText, faultTable } from "../lib/faults.js";
import { count } from "../lib/format.js";

export function fileChip(name, faults, remove) {
  const own = faults.filter(({ file }) => file.startsWith(name)).length;
  return el(
    "li",
    { class: own ? "file faulty" : "file" },
    el("span", { class: "clip" }, name),
    own > 0 && el("span", { class: "file-faults" }, count(own, "fault")),
    iconButton("close", `Remove ${name}`, remove),
  );
}

function verdict(preview, faultCount, awaited) {
  if (preview.ready) return el("p", { class: "notice info", role: "status" }, "Ready to import.");
  const open = preview.questions.filter(({ answer }) => answer === null).length;
  const steps = [
    open > 0 && `${count(open, "question")} to answer.`,
    awaited.length > 0 && `Fill in “Depot and fleet”, or add a file of ${awaited.join(" and one of ")}.`,
    faultCount > 0 &&
      `${count(faultCount, "fault")} to fix: change a choice above, or add a corrected file under the same name.`,
  ];
  return el("p", { class: "notice warning", role: "status" }, steps.filter(Boolean).join(" "));
}

function noticeList(notices) {
  const items = notices.map(({ text }) => el("li", {}, text));
  return el("ul", { class: "notice preview-notices", tabindex: 0, "aria-label": "Notices about the files" }, items);
}

/** `refusal` is why the last call failed, if it did. `awaited` tables are yet to be typed in, which is no fault. */
export function report(preview, refusal, awaited) {
  const faults = preview?.faults.filter(({ table }) => !awaited.includes(table)) ?? [];
  return [
    refusal &&
      el("p", { class: "notice error", role: "alert" }, el("strong", {}, "Nothing was imported. "), errorText(refusal)),
    preview && verdict(preview, preview.fault_count - preview.faults.length + faults.length, awaited),
    faults.length > 0 && faultTable(faults),
    preview?.notices.length > 0 && noticeList(preview.notices),
  ];
}
