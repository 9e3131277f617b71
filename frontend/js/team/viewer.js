/** Makes the fields that hold a team's data read-only. Those that may simply vanish are left to viewer.css. */

const HOLDS_DATA = "[data-read-only-for-viewers]";

function lock() {
  for (const field of document.querySelectorAll(`:is(input, select, textarea):is(${HOLDS_DATA}, ${HOLDS_DATA} *)`)) {
    if (field.matches("select, [type=checkbox], [type=radio], [type=range]")) field.disabled = true;
    else field.readOnly = true;
  }
}

/** A hidden tab must not stay the chosen one: its panel would be blank, and the others out of the keyboard's reach. */
function leaveHiddenTabs() {
  for (const chosen of document.querySelectorAll("[role=tab][aria-selected=true]")) {
    if (!chosen.offsetParent) [...chosen.parentNode.children].find((tab) => tab.offsetParent)?.click();
  }
}

function adapt() {
  lock();
  leaveHiddenTabs();
}

/** Also covers what scripts add later. */
export function adaptToViewer() {
  adapt();
  new MutationObserver(adapt).observe(document.body, { childList: true, subtree: true });
}
