/** The Team screen. */

import { api, canChange } from "../lib/api.js";
import { ask, field } from "../lib/dialog.js";
import { byId, el } from "../lib/dom.js";
import { moment } from "../lib/format.js";
import { entry, entryButton, mountList } from "./list.js";
import { daysInput, showSecret } from "./secret.js";

const ROLES = { viewer: "Viewer", planner: "Planner" };
const ownId = Number(byId("main").dataset.memberId);
const teamName = byId("team-name").textContent;

const roleChoice = (chosen) =>
  el(
    "select",
    {},
    Object.entries(ROLES).map(([value, text]) => el("option", { value, selected: value === chosen }, text)),
  );

async function changeRole({ id, username, role }) {
  const select = roleChoice(role);
  const act = () => api.patch(`team/members/${id}/`, { role: select.value });
  if (!(await ask({ title: `The role of ${username}`, body: field("Role", select), confirm: "Save", act }))) return;
  if (id === ownId) location.reload();
  else await Promise.all([members.load(), invitations.load(1)]);
}

async function remove(member) {
  const text = "They lose all access to this team at once. Their tokens and open invitations stop working.";
  await members.remove(member, { title: `Remove ${member.username}?`, text, confirm: "Remove" });
  await invitations.load(1);
}

const members = mountList(byId("members"), "team/members/", (member) => {
  const { id, username } = member;
  return entry(
    id === ownId ? `${username} (you)` : username,
    `${ROLES[member.role]} · joined ${moment(member.joined_at)}`,
    canChange() && id !== ownId && entryButton("Remove", username, `remove-${id}`, () => remove(member)),
    canChange() && entryButton("Change role", username, `role-${id}`, () => changeRole(member)),
  );
});

const invitations = mountList(byId("invitations"), "team/invitations/", (invitation) => {
  const name = invitation.note || `Invitation ${invitation.id}`;
  const question = { title: `Revoke “${name}”?`, text: "Its link stops working.", confirm: "Revoke" };
  return entry(
    name,
    `${ROLES[invitation.role]} · from ${invitation.invited_by} · works until ${moment(invitation.expires_at)}`,
    entryButton("Revoke", name, `revoke-${invitation.id}`, () => invitations.remove(invitation, question)),
  );
});

byId("invite").addEventListener("click", async () => {
  const note = el("input", { maxlength: 200 });
  const role = roleChoice("viewer");
  const days = daysInput();
  const body = [field("Whom it is for (optional)", note), field("Role", role), field("Days until it expires", days)];
  let made;
  const act = async () =>
    (made = await api.post("team/invitations/", { note: note.value, role: role.value, days: days.value }));
  if (!(await ask({ title: "Invite somebody", body, confirm: "Make link", act }))) return;
  const hint = `Whoever opens it first can join as a ${made.role}.`;
  showSecret({ title: "Send this link", label: "Invitation link", secret: made.link, hint });
  await invitations.load(1);
});

byId("rename-team").addEventListener("click", async () => {
  const name = el("input", { value: teamName, required: true, maxlength: 200 });
  const act = () => api.patch("team/", { name: name.value });
  if (await ask({ title: "Rename the team", body: field("Name", name), confirm: "Rename", act })) location.reload();
});

byId("leave").addEventListener("click", async () => {
  const body = el("p", {}, "The team keeps its scenarios. To come back, you need a new invitation.");
  const act = () => api.post("team/leave/");
  if (await ask({ title: `Leave ${teamName}?`, body, confirm: "Leave", danger: true, act })) location.assign("/");
});
