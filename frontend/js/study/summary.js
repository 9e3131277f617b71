/** The key figures, the recommendation and the warnings. */

import { byId, el, fill } from "../lib/dom.js";
import { figure } from "../lib/figure.js";
import { count, number } from "../lib/format.js";

function savingFigure({ saving, alone_cost: alone, shares }) {
  if (shares.length === 1) return figure("Saving", { value: "–", note: "only one company" });
  if (saving === null) return figure("Saving", { value: "–", note: "not comparable", short: true });
  const isLoss = saving <= -0.005;
  return figure(isLoss ? "Loss by sharing" : "Saving by sharing", {
    value: number(Math.abs(saving), 2),
    unit: "a day",
    note: alone > 0 && `${number((100 * Math.abs(saving)) / alone, 1)}% of the cost alone`,
    short: isLoss,
  });
}

/** The study's `unserved` also counts the requests that no road reaches, which the report's groups never saw. */
function figures(report, { unserved }) {
  const candidates = report.sites.filter(({ status }) => status !== "existing");
  const [alone, joint] = [report.groups.slice(0, report.shares.length), report.groups.at(-1)];
  const sum = (of) => alone.reduce((total, group) => total + of(group), 0);
  const effort = (sites, vehicles) => `${count(sites, "new site")}, ${count(vehicles, "vehicle")}`;
  return [
    figure("Sites to build", {
      value: number(joint.opened.length),
      unit: `of ${number(candidates.length)}`,
      note: `${number(report.site_cost, 2)} a day`,
    }),
    figure("Together", {
      value: number(report.cost, 2),
      unit: "a day",
      note: unserved ? `${number(unserved)} not served` : effort(joint.opened.length, joint.vehicles),
      short: unserved > 0,
    }),
    figure("Each alone", {
      value: number(report.alone_cost, 2),
      unit: "a day",
      note: effort(
        sum((group) => group.opened.length),
        sum((group) => group.vehicles),
      ),
    }),
    savingFigure(report),
  ];
}

export function mountSummary(store) {
  store.watch(["report"], () => {
    const { recommendation, warnings } = store.report;
    fill(byId("figures"), figures(store.report, store.study.figures));
    fill(
      byId("recommendation"),
      recommendation.map((sentence) => el("p", {}, sentence)),
    );
    byId("warnings").hidden = warnings.length === 0;
    fill(
      byId("warnings"),
      warnings.map((sentence) => el("li", {}, sentence)),
    );
  });
}
