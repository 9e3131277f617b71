/** How comparisons are put in words, on the form and with the results. */

import { duration, number } from "../lib/format.js";

/** Such as "Full" and "Fixed 30%". */
export const policyName = (policy) => policy[0].toUpperCase() + policy.slice(1).replace(/:(.*)/, " $1%");

export const share = (value) => `${number(100 * value, 1)}%`;

const plain = (value) => value.toLocaleString("en", { maximumFractionDigits: 2 });
const dynamism = (row) => `${plain(100 * row.dynamism)}%`;
const lead = (row) => `${plain(row.lead_time_min)} min`;

/** For each kind of table: its title, what is the same in all its rows, and the heading and label of a row. */
export const SERIES = {
  dynamism: { title: "By dynamism", fixed: (row) => `booked ${lead(row)} ahead`, heading: "Dynamism", label: dynamism },
  lead_time_min: {
    title: "By lead time",
    fixed: (row) => `${dynamism(row)} of the rides booked during the day`,
    heading: "Lead time",
    label: lead,
  },
  booked_at: {
    title: "As booked",
    fixed: () => "the same calls for every seed, so only the search varies",
    heading: "Calls",
    label: () => "booked_at",
  },
};

export const roughly = (seconds) => (seconds < 60 ? "under a minute" : `about ${duration(seconds / 60)}`);
