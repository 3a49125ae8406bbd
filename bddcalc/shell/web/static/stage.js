// The stage, which shows one value, picture, trace or page, and the row of names that chooses among values.

import { byId, coloured, element, refill } from "./dom.js";
import { showPager } from "./pager.js";
import { picture, showPanels } from "./panels.js";
import { act } from "./server.js";
import { showVariables } from "./variables.js";

const FEW_VARIABLES = 4; // past which the diagram needs more room than the map

export function showNames(names) {
  const button = ({ name, label, kind, is_shown }) => {
    const earlier = [...byId("names").children].find((each) => each.textContent === label);
    const made = earlier ?? element("button", { onclick: () => act("select", { name }) }, label);
    return Object.assign(made, { title: kind, ariaPressed: is_shown });
  };
  refill(byId("names"), names.map(button));
  const shown = byId("names").querySelector("[aria-pressed=true]");
  requestAnimationFrame(() => shown?.scrollIntoView({ block: "nearest", inline: "nearest" }));
}

function heading({ name, lines = [[]] }) {
  const [first, ...rest] = lines;
  const lead = name ? [element("b", {}, name), first.length ? " = " : ""] : [];
  return [element("h2", {}, ...lead, ...coloured(first)), ...rest.map((line) => element("p", {}, ...coloured(line)))];
}

export function showStage(stage) {
  byId("welcome").hidden = Boolean(stage);
  Object.assign(byId("stage"), { hidden: !stage, ariaBusy: Boolean(stage?.is_rough) });
  byId("scene").dataset.layout = stage?.diagram ? "diagram" : stage?.steps ? "trace" : "plain";
  byId("heading").replaceChildren(...(stage ? heading(stage) : []));
  byId("verdict").replaceChildren(
    ...(stage?.verdict ? [stage.verdict.lead, " ", element("code", {}, stage.verdict.text)] : []),
  );
  byId("scene").classList.toggle("deep", stage?.diagram?.variables.length > FEW_VARIABLES);
  byId("controls").hidden = !stage?.pager && !stage?.is_deferred;
  byId("build").hidden = !stage?.is_deferred;
  showVariables(stage?.diagram);
  showPanels(stage?.panels ?? []);
  const needsLegend = stage?.legend && byId("panels").querySelector(".sink");
  byId("legend").replaceChildren(...(needsLegend ? [picture(stage.legend, "Legend")] : []));
  showPager(stage);
}

byId("build").onclick = () => act("build");
