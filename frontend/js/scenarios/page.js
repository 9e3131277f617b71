/** The Scenarios screen. */

import { api, pages } from "../lib/api.js";
import { byId } from "../lib/dom.js";
import { mountJointList } from "../sharing/list.js";
import { onDrop } from "../upload/drop.js";
import { mountTray } from "../upload/tray.js";
import { mountExamples } from "./examples.js";
import { mountList } from "./list.js";

const open = (scenario) => location.assign(pages.scenario(scenario.id));

onDrop(mountTray(byId("upload"), { preview: "previews/", save: "scenarios/" }, open).add);
mountExamples(async (slug) => open(await api.post("scenarios/", { example: slug })));
mountList();
if (byId("joint")) mountJointList(byId("joint"));
