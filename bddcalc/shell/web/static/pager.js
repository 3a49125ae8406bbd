// Stepping through a trace or through solutions.

import { byId, element } from "./dom.js";
import { actOnLatest } from "./server.js";

const slider = byId("slider");
const stepList = byId("steps");
const MOST_ON_A_SLIDER = 10_000;

let pager = null;
let shownSteps = "";
let wanted = null; // a place, and the steps from it, that the engine has yet to hear of
let owed = 0;

export function turnBy(step) {
  owed += step;
  actOnLatest("turn", takeWanted);
}

function turnTo(place) {
  [wanted, owed] = [place, 0];
  actOnLatest("turn", takeWanted);
}

function takeWanted() {
  const place = (wanted ?? pager?.place ?? -1) + owed;
  [wanted, owed] = [null, 0];
  return { place };
}

function placeText({ noun, place, reach, total }) {
  if (place !== null) return `${noun} ${(place + 1).toLocaleString("en")}${total === "?" ? "" : ` of ${total}`}`;
  if (total === "?") return "look for a solution";
  return `${reach ? total : "no"} ${noun}${total === "1" ? "" : "s"}`;
}

function showSteps(steps) {
  stepList.hidden = !steps.length;
  if (shownSteps !== (shownSteps = steps.join("\0"))) {
    const item = (text, place) => element("li", { onclick: () => turnTo(place) }, element("pre", {}, text));
    stepList.replaceChildren(...steps.map(item));
  }
  if (!steps.length) return;
  // Later steps would give the result away.
  [...stepList.children].forEach((item, place) => {
    item.hidden = place > pager.place;
    item.ariaCurrent = place === pager.place ? "step" : null;
  });
  stepList.children[pager.place].scrollIntoView({ block: "nearest" });
}

export function showPager(stage) {
  pager = stage?.pager;
  byId("pager").hidden = !pager;
  showSteps(stage?.steps ?? []);
  if (!pager) return;
  const place = pager.place ?? -1;
  byId("place").textContent = placeText(pager);
  byId("back").ariaDisabled = place <= 0; // not `disabled`, which would drop the keyboard's focus
  byId("next").ariaDisabled = place + 1 >= pager.reach;
  slider.hidden = pager.reach < 3 || pager.reach > MOST_ON_A_SLIDER;
  slider.max = pager.reach - 1;
  if (wanted === null) slider.value = Math.max(place, 0);
}

byId("back").onclick = () => turnBy(-1);
byId("next").onclick = () => turnBy(1);
slider.oninput = () => turnTo(slider.valueAsNumber);
