/** What the last upload may not have meant, such as a column that was ignored. */

import { el, fill } from "../lib/dom.js";
import { count } from "../lib/format.js";

/** `fold` stays as the person left it until the notices change. */
export function mountNotices(fold, store) {
  let shown = "";
  store.watch(["scenario"], () => {
    const texts = store.scenario.notices.map(({ text }) => text);
    if (JSON.stringify(texts) === shown) return;
    shown = JSON.stringify(texts);
    fold.hidden = texts.length === 0;
    fold.open = true;
    fill(fold.querySelector("strong"), `The last upload went through, with ${count(texts.length, "notice")}.`);
    fill(
      fold.querySelector("ul"),
      texts.map((text) => el("li", {}, text)),
    );
  });
}
