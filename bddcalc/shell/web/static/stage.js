// The stage, which shows one value, picture, trace or page, and the row of names that chooses among values.

import { byId, coloured, element, refill } from "./dom.js";
import { showPager } from "./pager.js";
import { picture, showPanels } from "./panels.js";
import { act } from "./server.js";
import { showVariables } from "./variables.js";

export function showNames(names) {
  const button = ({ name, label, kind, is_shown }) => {
    const earlier = [...byId("names").children].find((each) => each.textContent === label);
    const made = earlier ?? element("button", { onclick: () => act("select", { name }) }, label);
    return Object.assign(made, { title: kind, ariaPressed: is_shown });
  };
  refill(byId("names"), names.map(button));
  byId("names").querySelector("[aria-pressed=true]")?.scrollIntoView({ block: "nearest", inline: "nearest" });
}

function heading({ name, lines = [[]] }) {
  const [first, ...rest] = lines;
  const lead = name ? [element("b", {}, name), first.length ? " = " : ""] : [];
  return [element("h2", {}, ...lead, ...coloured(first)), ...rest.map((line) => element("p", {}, ...coloured(line)))];
}

export function showStage(stage) {
  byId("welcome").hidden = Boolean(stage);
  byId("stage").hidden = !stage;
  byId("scene").dataset.layout = stage?.diagram ? "diagram" : stage?.steps ? "trace" : "plain";
  byId("heading").replaceChildren(...(stage ? heading(stage) : []));
  byId("verdict").replaceChildren(...(stage?.verdict ? [stage.verdict.lead, " ", element("code", {}, stage.verdict.text)] : []));
  byId("legend").replaceChildren(...(stage?.legend ? [picture(stage.legend, "Legend")] : []));
  byId("build").hidden = !stage?.is_deferred;
  showVariables(stage?.diagram);
  showPanels(stage?.panels ?? []);
  showPager(stage);
}

byId("build").onclick = () => act("build");
