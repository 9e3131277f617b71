/** A letter that acts on what is chosen in the plan, so that the keyboard need not travel to the form. */

export function onLetter(letter, act) {
  document.getElementById("main").addEventListener("keydown", (event) => {
    const isTyping = event.target.matches("select, input:not([type=checkbox], [type=range])");
    if (event.key.toLowerCase() !== letter || event.ctrlKey || event.metaKey || event.altKey || isTyping) return;
    event.preventDefault();
    act();
  });
}
