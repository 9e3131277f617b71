/** Keeps the store's day up to date, whoever changes it, and its time running between two answers. */

import { api } from "../lib/api.js";
import { pointerReleased } from "../lib/press.js";
import { keepAsking } from "../lib/runs.js";
import { successor } from "../plan/model.js";
import { dayOf } from "../plan/time-axis.js";
import { postOnce } from "./calls.js";
import { boardFrom } from "./model.js";

const TICK_MS = 80;
/** A larger fleet moves in fewer steps, so that drawing it leaves time for the dispatcher. */
const VEHICLES_A_TICK = 20;
const SECOND_MIN = 1 / 60;

function show(store, details) {
  const plan = boardFrom(details);
  const sameVehicle = (route) => plan.routes.find(({ id }) => id === route.id) ?? null;
  const [chosen, pointed] = [store.chosen, store.pointed].map((item) =>
    item?.kind === "route" ? sameVehicle(item) : successor(item, plan),
  );
  store.set({ arriving: true, plan, day: dayOf(plan), time: store.time ?? details.now_min, chosen, pointed });
  store.set({ arriving: false });
}

/** Gives the calls that the views make. Each shows its effect before it returns. */
export function follow(store, dayId) {
  const path = `days/${dayId}/`;
  let [asked, answered, readAt] = [0, 0, 0];

  function tick() {
    if (!store.plan || !store.row) return;
    const { now_min: read, running, speed } = store.row.clock;
    const time = read + (running ? (speed * (performance.now() - readAt)) / 60_000 : 0);
    // An answer's delay would make the time jitter backwards.
    if (!running || Math.floor(time / SECOND_MIN) > Math.floor(store.time / SECOND_MIN)) store.set({ time });
  }

  async function refresh() {
    const number = ++asked;
    const row = await api.get(path);
    if (number > answered) {
      [answered, readAt] = [number, performance.now()];
      store.set({ row, trouble: null });
    }
    if (row.version > (store.plan?.version ?? 0)) {
      const details = await api.get(`${path}details/`);
      await pointerReleased();
      if (details.version > (store.plan?.version ?? 0)) show(store, details);
    }
    tick();
    return !row.ended_at;
  }

  async function shown(call) {
    const answer = await call;
    // The call has been answered. If this fails, the next poll says so.
    await refresh().catch(() => null);
    return answer;
  }

  function keepTicking() {
    tick();
    setTimeout(keepTicking, TICK_MS * Math.max(1, (store.plan?.routes.length ?? 0) / VEHICLES_A_TICK));
  }

  keepTicking();
  keepAsking(store, refresh);
  return {
    offer: (request) => api.post(`${path}offers/`, request),
    book: (request) => shown(postOnce(`${path}bookings/`, request)),
    report: (event) => shown(postOnce(`${path}events/`, event)),
    setClock: (fields) => shown(api.patch(`${path}clock/`, fields)),
    end: () => shown(api.post(`${path}end/`)),
    delete: () => api.delete(path),
  };
}
