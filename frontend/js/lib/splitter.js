/** Lets the person share the height between a map and the panel under it, by pointer or arrow keys. */

const LEAST = 15;
const MOST = 85;

export function mountSplitter(handle) {
  const split = handle.parentElement;
  const setShare = (wanted) => {
    const share = Math.round(Math.min(MOST, Math.max(LEAST, wanted)));
    handle.setAttribute("aria-valuenow", share);
    split.style.gridTemplateRows = `minmax(0, ${share}fr) auto minmax(0, ${100 - share}fr)`;
  };
  const shareAt = (y) => {
    const box = split.getBoundingClientRect();
    return (100 * (y - box.top)) / box.height;
  };

  handle.setAttribute("aria-valuenow", Math.round(shareAt(handle.getBoundingClientRect().top)));
  handle.addEventListener("pointerdown", (event) => handle.setPointerCapture(event.pointerId));
  handle.addEventListener("pointermove", (event) => {
    if (handle.hasPointerCapture(event.pointerId)) setShare(shareAt(event.clientY));
  });
  handle.addEventListener("keydown", (event) => {
    const step = { ArrowUp: -5, ArrowDown: 5 }[event.key];
    if (!step) return;
    event.preventDefault();
    setShare(shareAt(handle.getBoundingClientRect().top) + step);
  });
}
