// All that the lessons add to the panel. It loads when one is first shown, and the two large
// libraries only when they are needed in turn.

/** @import { Ui, Widget } from "../common/ui.js" */
import { dial } from "./dial.js";
import { map } from "./map.js";
import { player } from "./player.js";
import { plot } from "./plot.js";
import { Practice } from "./practice/practice.js";
import { options, prose } from "./prose.js";
import { steps } from "./steps.js";
import { givens, pager } from "./worksheet.js";

/** @type {Record<string, (ui: Ui) => Widget | Promise<Widget>>} */
export const WIDGETS = {
  dial,
  map,
  player,
  plot,
  givens,
  pager,
  prose: async () => prose(await import("./typesetting.js")),
  options: async (ui) => options(ui, await import("./typesetting.js")),
  steps: async (ui) => steps(ui, await import("./typesetting.js")),
  editor: async (ui) => new Practice(ui, (await import("./practice/editor.js")).Editor),
};
