/** The plan's warnings, and its unserved requests, gathered by reason. */

import { byId, el, fill, keepingFocus, reveal } from "../lib/dom.js";
import { count } from "../lib/format.js";
import { nameOf, pickupOf } from "../lib/places.js";
import { linkTo, markBoth } from "./linking.js";

export function mountWarnings(store) {
  const fold = byId("unserved");
  const list = fold.querySelector("ul");
  let buttons = new Map();

  function chip(place) {
    const attributes = { type: "button", class: "unserved-name clip", "data-key": place.id, ...linkTo(store, place) };
    buttons.set(place, el("button", attributes, nameOf(place)));
    return buttons.get(place);
  }

  function rows(unserved) {
    return [...Map.groupBy(unserved, ({ reason }) => reason)].map(([reason, places]) =>
      el("li", { class: "unserved-row" }, el("span", {}, reason), places.map(chip)),
    );
  }

  function renderOthers(warnings) {
    const others = byId("other-warnings");
    others.hidden = warnings.length === 0;
    const [first, ...rest] = warnings.map(({ message }) => message);
    const more = rest.length > 0 && el("strong", {}, ` And ${count(rest.length, "more warning")}.`);
    others.classList.toggle("single", rest.length === 0);
    fill(others.querySelector("summary"), first, more);
    fill(
      others.querySelector("ul"),
      rest.map((message) => el("li", {}, message)),
    );
  }

  store.watch(["plan"], () => {
    const { unserved, warnings } = store.plan;
    buttons = new Map();
    fold.hidden = unserved.length === 0;
    fill(fold.querySelector("strong"), warnings.find(({ kind }) => kind === "unserved")?.message);
    keepingFocus(list, () => fill(list, rows(unserved)));
    renderOthers(warnings.filter(({ kind }) => kind !== "unserved"));
  });
  store.watch(["plan", "pointed", "chosen"], () => markBoth(list, store, (item) => buttons.get(pickupOf(item))));
  store.watch(["chosen"], () => store.arriving || reveal(list, buttons.get(pickupOf(store.chosen))));
}
