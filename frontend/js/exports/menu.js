/** Closes the Export menu once it has been used or left. */

const menu = document.querySelector(".export details");
const button = menu.querySelector("summary");

function close() {
  if (menu.contains(document.activeElement)) button.focus();
  menu.open = false;
}

addEventListener("click", ({ target }) => button.contains(target) || close());
addEventListener("keydown", ({ key }) => key === "Escape" && close());
menu.addEventListener("focusout", ({ relatedTarget }) => {
  if (relatedTarget && !menu.contains(relatedTarget)) menu.open = false;
});
