/** The one tooltip of a page, shared by the map and the timeline. */

import { el, fill } from "./dom.js";
import { factList } from "./facts.js";

const GAP = 14;
const tip = el("div", { class: "tip", role: "tooltip", hidden: true });
document.body.append(tip);

export function hideTip() {
  tip.hidden = true;
}

/** Shows a title, a note and [label, value] facts beside a pointer event. */
export function showTip({ title, note, facts = [] }, { clientX, clientY }) {
  fill(tip, el("strong", {}, title), note && el("p", { class: "muted" }, note), factList(facts));
  tip.hidden = false;
  const beside = (at, size, room) => Math.max(8, at + GAP + size < room ? at + GAP : at - GAP - size);
  const left = beside(clientX, tip.offsetWidth, document.documentElement.clientWidth);
  tip.style.translate = `${left}px ${beside(clientY, tip.offsetHeight, innerHeight)}px`;
}

addEventListener("scroll", hideTip, { passive: true });
addEventListener("keydown", hideTip);
