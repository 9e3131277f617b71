/** The share of bookings that each policy accepts. A policy has its own shape and place as well as its colour. */

import { el, svg } from "../lib/dom.js";
import { percent } from "../lib/format.js";
import { SERIES, policyName, share } from "./words.js";

const FRAME = { height: 236, top: 12, bottom: 42 };
const MARKS = {
  full: { colour: 1, d: "M-4.5-4.5h9v9h-9z" },
  minimal: { colour: 2, d: "M0-6 6 5H-6z" },
  conservative: { colour: 0, d: "M-5 0a5 5 0 1 0 10 0a5 5 0 1 0-10 0" },
  partial: { colour: 7, d: "M0-6.5 6.5 0 0 6.5-6.5 0z" },
  fixed: { colour: 3, d: "M0 6 6-5H-6z" },
};

const markOf = (policy) => MARKS[policy.split(":")[0]];

const mark = (policy) => svg("path", { class: "mark", d: markOf(policy).d, "data-colour": markOf(policy).colour });

export const policyLabel = (policy) => [
  svg("svg", { class: "policy-key", viewBox: "-7 -7 14 14", "aria-hidden": "true" }, mark(policy)),
  policyName(policy),
];

const reach = ({ mean, sd }) => [Math.max(0, mean - (sd ?? 0)), Math.min(1, mean + (sd ?? 0))];

/** The scale that the charts of these tables share. Dots, unlike bars, need no zero, so it begins below the lowest. */
export function acceptanceScale(tables) {
  const cells = tables.flatMap(({ rows }) => rows.flatMap(({ policies }) => Object.values(policies)));
  const lowest = 100 * Math.min(0.95, ...cells.map(({ acceptance }) => (acceptance ? reach(acceptance)[0] : 1)));
  const step = [1, 2, 5, 10, 20].find((size) => 100 - lowest <= 5 * size);
  const steps = Math.ceil((100 - lowest) / step);
  const room = FRAME.height - FRAME.top - FRAME.bottom;
  return {
    ticks: Array.from({ length: steps + 1 }, (_, index) => 100 - index * step),
    y: (value) => FRAME.top + (room * 100 * (1 - value)) / (steps * step),
  };
}

function dot(policy, acceptance, x, y) {
  const [low, high] = reach(acceptance).map(y);
  return svg(
    "g",
    { "data-colour": markOf(policy).colour },
    svg("title", {}, `${policyName(policy)}: ${share(acceptance.mean)}`),
    svg("line", { class: "whisker", x1: x, x2: x, y1: low, y2: high }),
    svg("svg", { x, y: y(acceptance.mean) }, mark(policy)),
  );
}

function description({ varies, rows }, policies) {
  const ofRow = (row) => {
    const known = policies.filter((policy) => row.policies[policy].acceptance);
    const values = known.map((policy) => `${policy} ${share(row.policies[policy].acceptance.mean)}`);
    return `${SERIES[varies].label(row)}: ${values.join(", ") || "no figures"}`;
  };
  return `Bookings accepted. ${SERIES[varies].title}. ${rows.map(ofRow).join("; ")}.`;
}

export function acceptanceChart(table, policies, { ticks, y }) {
  const { heading, label } = SERIES[table.varies];
  const width = 100 / table.rows.length;
  const apart = Math.min(4.5, width / (policies.length + 1));
  const level = (tick) => [
    svg("line", { class: "level", x1: 0, x2: "100%", y1: y(tick / 100), y2: y(tick / 100) }),
    svg("text", { class: "tick", x: -6, y: y(tick / 100) + 4 }, percent(tick)),
  ];
  const group = (row, index) => {
    const x = (place) => `${width * (index + 0.5) + apart * (place - (policies.length - 1) / 2)}%`;
    return [
      svg("text", { x: `${width * (index + 0.5)}%`, y: FRAME.height - 22 }, label(row)),
      policies.map((policy, place) => {
        const { acceptance } = row.policies[policy];
        return acceptance && dot(policy, acceptance, x(place), y);
      }),
    ];
  };
  const keys = policies.map((policy) => el("li", {}, policyLabel(policy)));
  return el(
    "div",
    { class: "acceptance" },
    el("div", { class: "row" }, el("h3", {}, "Bookings accepted"), el("ul", { class: "row push" }, keys)),
    svg(
      "svg",
      { class: "acceptance-chart", height: FRAME.height, role: "img", "aria-label": description(table, policies) },
      ticks.map(level),
      table.rows.map(group),
      svg("text", { x: "50%", y: FRAME.height - 4 }, heading),
    ),
  );
}
