/** Says which run this one was made from, and what that changed. */

import { pages } from "../lib/api.js";
import { byId, el, fill } from "../lib/dom.js";
import { count } from "../lib/format.js";
import { changedText } from "./differences.js";

const EDITS = { move: "Edited from", replan: "Re-planned from", free_replan: "Re-planned freely from" };

export function mountOrigin(notice, store) {
  store.watch(["run"], () => {
    const { origin, figures } = store.run;
    byId("compare-runs").hidden = !figures;
    notice.hidden = !origin;
    if (!origin) return;
    fill(
      notice,
      `${EDITS[origin.edit]} `,
      el("a", { href: pages.run(origin.run) }, `run ${origin.run}`),
      origin.locked.length > 0 && `, with ${count(origin.locked.length, "route")} locked`,
      ". ",
      origin.changed !== null && el("strong", {}, `${changedText(origin.changed)}.`),
    );
  });
}
