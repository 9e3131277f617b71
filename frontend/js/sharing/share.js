/** The host's list of the companies that it has invited to a scenario. */

import { api, canChange } from "../lib/api.js";
import { ask, field } from "../lib/dialog.js";
import { byId, el } from "../lib/dom.js";
import { moment } from "../lib/format.js";
import { entry, entryButton, mountList } from "../team/list.js";
import { daysInput, showSecret } from "../team/secret.js";

const path = `scenarios/${byId("main").dataset.scenarioId}/participants/`;
const COMPANY_HINT =
  "Whoever opens the link gets a copy of the depots, vehicles and requests that have this company in your tables. " +
  "With a new name, they bring their own.";
const AFTER_REMOVAL =
  "They lose the shared tables and the reports at once, and keep their own data and routes. " +
  "Later studies use your own rows of this company, if you have any.";

const standing = ({ status, team, expires_at: expires }) =>
  ({
    invited: `Invited · the link works until ${moment(expires)}`,
    expired: "The link no longer works. Invite them again.",
    joined: `Team ${team} · has not chosen its data yet`,
    ready: `Team ${team} · takes part with its own data`,
  })[status];

const participants = mountList(byId("participants"), path, (participant) => {
  const { id, company, team } = participant;
  const [confirm, text] = team === null ? ["Revoke", "Its link stops working."] : ["Remove", AFTER_REMOVAL];
  const remove = () => participants.remove(participant, { title: `${confirm} ${company}?`, text, confirm });
  return entry(company, standing(participant), canChange() && entryButton(confirm, company, `remove-${id}`, remove));
});

byId("invite").addEventListener("click", async () => {
  const company = el("input", { list: "companies", required: true, maxlength: 200, autocomplete: "off" });
  const days = daysInput();
  const body = [field("Company", company, COMPANY_HINT), field("Days until it expires", days)];
  let made;
  const act = async () => (made = await api.post(path, { company: company.value, days: days.value }));
  if (!(await ask({ title: "Invite a company", body, confirm: "Make link", act }))) return;
  const hint = `The team that uses it first stands for ${made.company}.`;
  showSecret({ title: "Send this link", label: "Invitation link", secret: made.link, hint });
  await participants.load();
});
