/** Starts a new run from this plan. */

import { api, pages } from "../lib/api.js";
import { ask } from "../lib/dialog.js";
import { byId, el, fill } from "../lib/dom.js";
import { servedText } from "./describe.js";
import { routeBadge } from "./linking.js";
import { indexOf, isEditable, setLock } from "./locks.js";

function lockChoice(store, route) {
  const onchange = ({ target }) => setLock(store, route, target.checked);
  return el(
    "label",
    { class: "row" },
    el("input", { type: "checkbox", checked: store.locked.has(indexOf(route)), onchange }),
    routeBadge(route),
    el("span", { class: "clip" }, route.label),
    el("span", { class: "muted push" }, servedText(route)),
  );
}

function open(store) {
  const body = byId("replan-form").content.firstElementChild.cloneNode(true);
  const choices = store.plan.routes.map((route) => lockChoice(store, route));
  fill(body.querySelector(".lock-list"), choices);

  async function act() {
    const seconds = body.querySelector("[name=time_limit_s]").value;
    const run = await api.post(`runs/${store.run.id}/replan/`, {
      locked: [...store.locked],
      freely: body.querySelector("[name=freely]:checked").value === "yes",
      time_limit_s: seconds === "" ? null : Number(seconds),
    });
    location.assign(pages.run(run.id));
  }
  ask({ title: "Re-plan from this run", body, confirm: "Re-plan", act });
}

export function mountReplanning(button, store) {
  button.addEventListener("click", () => open(store));
  store.watch(["run"], () => (button.hidden = !isEditable(store)));
}
