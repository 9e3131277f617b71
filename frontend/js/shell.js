/** What every signed-in page needs: the account menu, read-only fields for viewers, and care for the fragments that htmx fetches. */

import { canChange } from "./lib/api.js";
import { moment } from "./lib/format.js";
import { adaptToViewer } from "./team/viewer.js";

if (!canChange()) adaptToViewer();

const menu = document.querySelector(".account");
addEventListener("click", ({ target }) => menu.contains(target) || (menu.open = false));
addEventListener("keydown", ({ key }) => key === "Escape" && (menu.open = false));

// Once the session has ended, a fragment's address leads to the sign-in page, which must not land inside this one.
addEventListener("htmx:beforeSwap", ({ detail }) => {
  if (new URL(detail.xhr.responseURL).searchParams.has("next")) detail.shouldSwap = false;
});

// Only the browser knows the person's time zone.
addEventListener("htmx:afterSwap", () => {
  for (const time of document.querySelectorAll("time[datetime]")) time.textContent = moment(time.dateTime);
});
