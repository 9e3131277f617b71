/** A click is lost if its button is replaced between press and release, so news waits for the release. */

import { pause } from "./runs.js";

let pressed = false;
// The list that a select opens takes the release for itself.
addEventListener("pointerdown", ({ button, target }) => (pressed = button === 0 && !target.closest("select")), true);
for (const name of ["pointerup", "pointercancel", "blur"]) addEventListener(name, () => (pressed = false));

export async function pointerReleased() {
  while (pressed) await pause(50);
}
