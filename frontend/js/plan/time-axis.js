/** The time axis that all lanes share, with the slider and play button that move the vehicles along it. */

import { byId, el, fill, icon } from "../lib/dom.js";
import { clock } from "../lib/format.js";

const STEPS_MIN = [5, 10, 15, 30, 60, 120, 180, 240, 360, 720, 1440];
const LEAST_TICK_GAP_PX = 62;
const PLAY_SECONDS = 40;

/** The plan's day, widened to round times so that the axis keeps still while the plan improves. */
export function dayOf({ totals }) {
  const unit = totals.end_min - totals.start_min > 180 ? 30 : 10;
  const from = Math.floor(totals.start_min / unit) * unit;
  return { from, to: Math.max(from + unit, Math.ceil(totals.end_min / unit) * unit) };
}

export const shareOf = (time, { from, to }) => `${(100 * (time - from)) / (to - from)}%`;

export function placed(node, time, day) {
  node.style.left = shareOf(time, day);
  return node;
}

function tickTimes({ from, to }, width) {
  const least = ((to - from) * LEAST_TICK_GAP_PX) / Math.max(width, 1);
  const step = STEPS_MIN.find((minutes) => minutes >= least) ?? Math.ceil(least / 1440) * 1440;
  const times = [];
  for (let time = Math.ceil(from / step) * step; time <= to; time += step) times.push(time);
  return times;
}

function mountPlayButton(button, store) {
  let frame = null;

  function setPlaying(playing) {
    cancelAnimationFrame(frame);
    frame = playing ? requestAnimationFrame((now) => advance(now, now)) : null;
    button.setAttribute("aria-label", playing ? "Pause" : "Play the day");
    fill(button, icon(playing ? "pause" : "play"));
  }

  function advance(before, now) {
    if (!store.day) return setPlaying(false);
    const { from, to } = store.day;
    store.set({ time: Math.min(to, store.time + ((to - from) * (now - before)) / (1000 * PLAY_SECONDS)) });
    if (store.time >= to) return setPlaying(false);
    frame = requestAnimationFrame((next) => advance(now, next));
  }

  button.addEventListener("click", () => {
    if (store.time >= store.day.to) store.set({ time: store.day.from });
    setPlaying(frame === null);
  });
  return () => setPlaying(false);
}

export function mountTimeAxis(store) {
  const slider = byId("time");
  const labels = byId("tick-labels");
  const pause = mountPlayButton(byId("play"), store);

  function renderTicks() {
    const { day } = store;
    if (!day) return;
    const times = tickTimes(day, labels.clientWidth);
    fill(
      labels,
      times.map((time) => placed(el("span", {}, clock(time)), time, day)),
    );
    fill(
      byId("tick-lines"),
      times.map((time) => placed(el("span"), time, day)),
    );
  }

  slider.addEventListener("input", () => {
    pause();
    store.set({ time: slider.valueAsNumber });
  });
  new ResizeObserver(renderTicks).observe(labels);
  store.watch(["day"], renderTicks);
  store.watch(["day", "time"], () => {
    const { day, time } = store;
    if (!day) return;
    Object.assign(slider, { min: day.from, max: day.to, value: time });
    slider.setAttribute("aria-valuetext", clock(time));
    fill(byId("clock"), clock(time));
    placed(byId("time-cursor"), time, day);
  });
}
