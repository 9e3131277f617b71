/** Figures as a dispatcher reads them. */

const formats = new Map();

export function number(value, decimals = 0) {
  if (!formats.has(decimals)) {
    const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
    formats.set(decimals, new Intl.NumberFormat("en", digits));
  }
  // Rounding noise just under zero would read "-0".
  return formats.get(decimals).format(Math.abs(value) < 1e-4 ? 0 : value);
}

const twoDigits = (value) => String(value).padStart(2, "0");

/** "08:30", and "01:15 +1" on the next day. */
export function clock(minutes) {
  const whole = Math.round(minutes);
  const day = Math.floor(whole / 1440);
  return `${twoDigits(Math.floor(whole / 60) % 24)}:${twoDigits(whole % 60)}${day > 0 ? `\u202f+${day}` : ""}`;
}

export const isNextDay = (minutes) => Math.round(minutes) >= 1440;

export const span = (from, to) => `${clock(from)}–${clock(to)}`;

export function duration(minutes) {
  const whole = Math.round(minutes);
  if (whole === 0 && minutes > 0.01) return "<1 min";
  return whole < 60 ? `${whole} min` : `${number(Math.floor(whole / 60))} h ${twoDigits(whole % 60)} min`;
}

export const km = (value) => `${number(value, value < 10 ? 1 : 0)} km`;
export const kwh = (value) => `${number(value, value < 100 ? 1 : 0)} kWh`;
export const percent = (value) => `${number(value)}%`;
export const count = (value, one, many = `${one}s`) => `${number(value)} ${value === 1 ? one : many}`;

/** An amount of a thing that vehicles carry, such as "3.9 m³". The plain load has no unit. */
export const amount = (value, thing = "") =>
  `${value.toLocaleString("en", { maximumFractionDigits: 2 })} ${thing === "m3" ? "m³" : thing}`.trim();

const dates = new Intl.DateTimeFormat("en-GB", { day: "numeric", month: "short", hour: "2-digit", minute: "2-digit" });

/** An ISO timestamp in the person's own time zone. */
export const moment = (timestamp) => dates.format(new Date(timestamp));
