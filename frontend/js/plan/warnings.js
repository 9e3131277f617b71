/** The plan's warnings, and its unserved requests with their reasons. */

import { byId, el, fill, keepingFocus, reveal } from "../lib/dom.js";
import { count } from "../lib/format.js";
import { nameOf } from "../lib/places.js";
import { linkTo, markBoth } from "./linking.js";

const CAUSES = { fleet: "Fleet", range: "Range", window: "Window", capacity: "Capacity", company: "Company" };

export function mountWarnings(store) {
  const fold = byId("unserved");
  const list = fold.querySelector("ul");
  let buttons = new Map();

  function row(place) {
    const button = el(
      "button",
      { type: "button", class: "unserved-row", "data-key": place.id, ...linkTo(store, place) },
      el("span", { class: "clip" }, nameOf(place)),
      el("span", { class: "short" }, CAUSES[place.cause]),
      el("span", { class: "muted" }, place.reason),
    );
    buttons.set(place, button);
    return el("li", {}, button);
  }

  function renderOthers(warnings) {
    const others = byId("other-warnings");
    others.hidden = warnings.length === 0;
    const [first, ...rest] = warnings.map(({ message }) => message);
    const more = rest.length > 0 && el("strong", {}, ` And ${count(rest.length, "more warning")}.`);
    others.classList.toggle("single", rest.length === 0);
    fill(others.querySelector("summary"), first, more);
    fill(others.querySelector("ul"), rest.map((message) => el("li", {}, message)));
  }

  store.watch(["plan"], () => {
    const { unserved, warnings } = store.plan;
    buttons = new Map();
    fold.hidden = unserved.length === 0;
    fill(fold.querySelector("strong"), warnings.find(({ kind }) => kind === "unserved")?.message);
    keepingFocus(list, () => fill(list, unserved.map(row)));
    renderOthers(warnings.filter(({ kind }) => kind !== "unserved"));
  });
  store.watch(["plan", "pointed", "chosen"], () => markBoth(list, store, (item) => buttons.get(item)));
  store.watch(["chosen"], () => store.arriving || reveal(list, buttons.get(store.chosen)));
}
