/** Sends files, and keeps them when they are refused, so that only what is missing or faulty need be added. */

import { api } from "../lib/api.js";
import { el, fill, iconButton } from "../lib/dom.js";
import { faultTable } from "../lib/faults.js";
import { count } from "../lib/format.js";

/** A browser refuses to send a file that has changed on disk since it was picked, so the tray holds copies. */
const copyOf = async (file) => new File([await file.arrayBuffer()], file.name);

/** `root` holds templates/parts/upload.html. The files are posted to `path`, and `onDone` gets the answer. */
export function mountTray(root, path, onDone) {
  const picker = root.querySelector("input[type=file]");
  const report = root.querySelector(".upload-report");
  const files = new Map();
  let refusal = null;
  let busy = false;
  let queue = Promise.resolve();

  function chip(name) {
    const faults = refusal?.faults?.filter(({ file }) => file.startsWith(name)).length ?? 0;
    const remove = () => {
      files.delete(name);
      if (files.size === 0) refusal = null;
      render();
      picker.focus();
    };
    return el(
      "li",
      { class: faults ? "file faulty" : "file" },
      el("span", { class: "clip" }, name),
      faults > 0 && el("span", { class: "file-faults" }, count(faults, "fault")),
      iconButton("close", `Remove ${name}`, remove),
    );
  }

  function explanation() {
    const faults = refusal.faults ?? [];
    const advice = faults.length
      ? `${count(faults.length, "fault")} to fix. Add a missing file, or a corrected one under the same name; the others are kept.`
      : refusal.message;
    return [
      el("p", { class: "notice error", role: "alert" }, el("strong", {}, "Nothing was imported. "), advice),
      el("ul", { class: "row", "aria-label": "Files" }, [...files.keys()].map(chip)),
      faults.length > 0 && faultTable(faults),
      el(
        "div",
        { class: "row" },
        el("button", { type: "button", class: "button", onclick: () => picker.click() }, "Add or replace files"),
        el("button", { type: "button", class: "button", onclick: () => add([]) }, "Try again"),
        el("button", { type: "button", class: "button quiet", onclick: clear }, "Start over"),
      ),
    ];
  }

  function render() {
    report.hidden = !busy && !refusal;
    if (busy) fill(report, el("p", { class: "notice info", role: "status" }, "Reading and checking the files…"));
    else fill(report, refusal && explanation());
  }

  function clear() {
    files.clear();
    refusal = null;
    render();
  }

  async function send(incoming) {
    busy = true;
    render();
    try {
      for (const file of await incoming) files.set(file.name, await copyOf(file));
      const body = new FormData();
      for (const file of files.values()) body.append("files", file);
      const answer = await api.post(path, body);
      clear();
      onDone(answer);
    } catch (error) {
      refusal = error;
    }
    busy = false;
    render();
  }

  /** Adds files, or a promise of them, and sends all that the tray holds. */
  function add(incoming) {
    queue = queue.then(() => send(incoming));
  }

  picker.addEventListener("change", () => {
    if (picker.files.length > 0) add([...picker.files]);
    picker.value = "";
  });
  return { add };
}
