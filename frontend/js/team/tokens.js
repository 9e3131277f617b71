/** The screen of API tokens. */

import { api } from "../lib/api.js";
import { ask, field } from "../lib/dialog.js";
import { byId, el } from "../lib/dom.js";
import { moment } from "../lib/format.js";
import { entry, entryButton, mountList } from "./list.js";
import { showSecret } from "./secret.js";

const tokens = mountList(byId("tokens"), "tokens/", (token) => {
  const { id, name, last_used_at: used } = token;
  const question = { title: `Revoke “${name}”?`, text: "Programs that use it are refused at once.", confirm: "Revoke" };
  return entry(
    name,
    `Made ${moment(token.created_at)} · ${used ? `last used ${moment(used)}` : "never used"}`,
    entryButton("Revoke", name, `revoke-${id}`, () => tokens.remove(token, question)),
  );
});

byId("new-token").addEventListener("click", async () => {
  const name = el("input", { required: true, maxlength: 200, placeholder: "The program that will use it" });
  let made;
  const act = async () => (made = await api.post("tokens/", { name: name.value }));
  if (!(await ask({ title: "New token", body: field("Name", name), confirm: "Make token", act }))) return;
  showSecret({ title: "Your new token", label: "Token", secret: made.token, hint: "Keep it like a password." });
  await tokens.load(1);
});
