/** The page of the drivers' sheets. */

document.getElementById("print").addEventListener("click", () => print());
