/** The other teams' scenarios that the team has joined. */

import { pages } from "../lib/api.js";
import { el } from "../lib/dom.js";
import { entry, mountList } from "../team/list.js";

export const mountJointList = (panel) =>
  mountList(panel, "joint/", ({ id, name, host, company }) =>
    entry(el("a", { href: pages.joint(id) }, name), `Hosted by ${host} · you are ${company}`),
  );
