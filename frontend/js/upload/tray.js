/** Takes files through their preview to the import. It keeps them, so only what is missing or faulty need be added. */

import { api } from "../lib/api.js";
import { fill, keepingFocus } from "../lib/dom.js";
import { mountFleet } from "./fleet.js";
import { mountPreviewMap } from "./map.js";
import { questionField } from "./questions.js";
import { fileChip, report } from "./report.js";
import { sheetSection } from "./sheets.js";

const ALWAYS_PREVIEW = "always-preview";

/** A browser refuses to send a file that has changed on disk since it was picked, so the tray holds copies. */
const copyOf = async (file) => new File([await file.arrayBuffer()], file.name);

/** Keyed by people's own file names and headings, so with no prototype. */
const blankChoices = () => ({
  tables: Object.create(null),
  columns: Object.create(null),
  answers: Object.create(null),
});

/** `root` holds templates/parts/upload.html. `paths` are `preview` and `save`; `onDone` gets the latter's answer. */
export function mountTray(root, paths, onDone) {
  const part = (name) => root.querySelector(`[data-part="${name}"]`);
  const picker = root.querySelector("input[type=file]");
  const files = new Map();
  let choices = blankChoices();
  let preview = null;
  let queue = Promise.resolve();

  const fleet = part("fleet") && mountFleet(part, () => enqueue(check));
  const map = mountPreviewMap(part, (position) => fleet?.placeDepot(position));

  function body() {
    const form = new FormData();
    for (const file of files.values()) form.append("files", file);
    for (const [name, value] of Object.entries(choices)) form.append(name, JSON.stringify(value));
    fleet?.addTo(form);
    if (part("name")) form.append("name", part("name").value);
    return form;
  }

  function choose(change) {
    change(choices);
    enqueue(check);
  }

  function remove(name) {
    files.delete(name);
    enqueue(files.size > 0 ? check : clear);
    picker.focus();
  }

  function render(refusal = null) {
    part("preview").hidden = false;
    const { sheets = [], questions = [], faults = [] } = preview ?? {};
    const section = (sheet) => sheetSection(sheet, preview.offered_columns, choose, sheets.length === 1);
    keepingFocus(part("preview"), () => {
      fill(
        part("files"),
        [...files.keys()].map((name) => fileChip(name, faults, () => remove(name))),
      );
      fill(
        part("questions"),
        questions.map((question) => questionField(question, choose)),
      );
      const open = [...part("sheets").querySelectorAll("details[open]")].map((fold) => fold.dataset.file);
      fill(part("sheets"), sheets.map(section));
      for (const fold of part("sheets").querySelectorAll("details")) fold.open ||= open.includes(fold.dataset.file);
    });
    fill(part("report"), report(preview, refusal, fleet?.awaited(preview) ?? []));
    if (!preview) return;
    fleet?.show(preview);
    map.show(preview);
    if (part("name")) part("name").placeholder = preview.name;
  }

  function clear() {
    files.clear();
    choices = blankChoices();
    preview = null;
    fleet?.clear();
    map.clear();
    if (part("name")) part("name").value = "";
    part("preview").hidden = true;
  }

  async function read() {
    preview = await api.post(paths.preview, body());
    // An answer is about the values that were shown with its question, and must not settle a later one.
    const asked = preview.questions.map(({ id }) => id);
    for (const id of Object.keys(choices.answers)) if (!asked.includes(id)) delete choices.answers[id];
  }

  async function check() {
    if (files.size === 0) return;
    await read();
    render();
  }

  async function save() {
    const answer = await api.post(paths.save, body());
    clear();
    onDone(answer);
  }

  async function take(incoming) {
    const isFirst = files.size === 0;
    for (const file of await incoming) files.set(file.name, await copyOf(file));
    await read();
    if (preview.plain && !part("always").checked && !fleet?.isUsed()) return save();
    render();
    if (isFirst) part("preview").focus({ preventScroll: true });
  }

  async function confirm() {
    if (files.size === 0) return;
    await read();
    if (preview.ready) return save();
    render({ message: "Settle what is listed here first." });
    part("questions").querySelector("[aria-invalid=true]")?.focus();
  }

  /** One call at a time, so that the last choice is the one that is shown. */
  function enqueue(step) {
    queue = queue.then(async () => {
      // Once the preview is open, a line that comes and goes would move its controls under the pointer.
      part("status").hidden = !part("preview").hidden;
      fill(part("status"), "Reading and checking the files…");
      part("preview").setAttribute("aria-busy", true);
      try {
        await step();
      } catch (error) {
        render(error);
      }
      part("preview").removeAttribute("aria-busy");
      part("status").hidden = true;
    });
  }

  /** Adds files, or a promise of them. */
  const add = (incoming) => enqueue(() => take(incoming));

  picker.addEventListener("change", () => {
    if (picker.files.length > 0) add([...picker.files]);
    picker.value = "";
  });
  if (localStorage.getItem(ALWAYS_PREVIEW)) part("always").checked = localStorage.getItem(ALWAYS_PREVIEW) === "true";
  part("always").addEventListener("change", ({ target }) => localStorage.setItem(ALWAYS_PREVIEW, target.checked));
  part("import").addEventListener("click", () => enqueue(confirm));
  part("add").addEventListener("click", () => picker.click());
  part("clear").addEventListener("click", () => {
    enqueue(clear);
    picker.focus();
  });
  return { add };
}
