/** What can no longer be kept, each with its remedies. */

import { byId, el, fill } from "../lib/dom.js";
import { showOutcome } from "../lib/faults.js";
import { clock } from "../lib/format.js";
import { alternativeButtons } from "./offer.js";
import { askToCallOff } from "./rides.js";

const TITLES = {
  unplaced: "No vehicle",
  stranded: "Stranded",
  late: "Late",
  overtime: "Overtime",
  battery: "Battery",
  charging: "Charging",
};

const button = (text, onclick) => el("button", { type: "button", class: "button", onclick }, text);

function remedies(alert, store, calls, desk) {
  const cancel = button("Cancel ride", () => askToCallOff("cancellation", store.plan.rides.get(alert.ride), calls));
  if (alert.kind === "unplaced") {
    const others = alternativeButtons(alert.alternatives, (offer) => desk.rebook(alert, offer));
    return [others, button("Find a time", () => desk.rebook(alert)), cancel];
  }
  if (alert.kind === "stranded") return [button("Book from there", () => desk.rebook(alert)), cancel];
  return button("Dismiss", () => showOutcome(byId("day-error"), calls.report({ kind: "dismissal", alert: alert.id })));
}

export function mountAlerts(root, store, calls, desk) {
  const list = root.querySelector("ul");
  const item = (alert) =>
    el(
      "li",
      {
        class: `notice ${["unplaced", "stranded"].includes(alert.kind) ? "error" : "warning"}`,
        "data-alert": alert.id,
      },
      el(
        "p",
        {},
        el("strong", {}, `${clock(Math.floor(alert.raised_min))} ${TITLES[alert.kind] ?? alert.kind}. `),
        alert.message,
      ),
      el("div", { class: "row push while-running" }, remedies(alert, store, calls, desk)),
    );

  // Those that stay open are left alone, so that they keep the keyboard and are read aloud once.
  store.watch(["plan"], () => {
    const open = new Map(store.plan.alerts.map((alert) => [String(alert.id), alert]));
    for (const node of [...list.children]) if (!open.delete(node.dataset.alert)) node.remove();
    list.append(...[...open.values()].map(item));
    root.classList.toggle("unseen", list.children.length === 0);
    fill(byId("alert-count"), list.children.length > 2 && `${list.children.length} open alerts`);
  });
}
