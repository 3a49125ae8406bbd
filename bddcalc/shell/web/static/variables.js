// The variables of a diagram: their order, their values, and the choice of BDD or ZDD.

import { byId, element, refill } from "./dom.js";
import { act, actOnLatest } from "./server.js";

const list = byId("order");
const LEAST_DRAG = 4; // pixels

export let variables = []; // top first
let dragged = null;

/** `changes` maps the numbers of variables to true, false, or null for no value. */
export function assign(changes) {
  act("assign", () => {
    const values = new Map([...variables.map(({ number, value }) => [number, value]), ...changes]);
    const having = (wanted) => [...values.keys()].filter((number) => values.get(number) === wanted);
    return { ones: having(true), zeros: having(false) };
  });
}

const placeOf = (number) => variables.findIndex((each) => each.number === number);

function moved(number, place) {
  const order = variables.map((each) => each.number).filter((each) => each !== number);
  order.splice(Math.max(place, 0), 0, number);
  return { order };
}

export function middleOf(node) {
  const { top, height } = node.getBoundingClientRect();
  return top + height / 2;
}

/** The variable follows the pointer to the nearest of the heights that `slots()` gives, and the engine follows it. */
export function drag(start, number, slots, onClick) {
  if (start.button) return;
  const listening = new AbortController();
  let place = placeOf(number);
  const follow = ({ clientY }) => {
    if (dragged === null && Math.abs(clientY - start.clientY) < LEAST_DRAG) return;
    markDragged(number);
    const distances = slots().map((y) => Math.abs(y - clientY));
    if (place !== (place = distances.indexOf(Math.min(...distances))))
      actOnLatest("reorder", () => moved(number, place));
  };
  const end = ({ type }) => {
    listening.abort();
    if (dragged === null && type === "pointerup") onClick?.();
    markDragged(null);
  };
  for (const [type, listener] of [
    ["pointermove", follow],
    ["pointerup", end],
    ["pointercancel", end],
  ]) {
    addEventListener(type, listener, { signal: listening.signal });
  }
}

function markDragged(number) {
  dragged = number;
  document.body.classList.toggle("dragging", number !== null);
  variables.forEach((each, place) => list.children[place].classList.toggle("dragged", each.number === number));
}

function onKey(event, number) {
  const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
  const value = { 0: false, 1: true, Delete: null, Backspace: null }[event.key];
  if (step) act("reorder", () => moved(number, placeOf(number) + step));
  else if (value !== undefined) assign(new Map([[number, value]]));
  else return;
  event.preventDefault();
}

function newRow({ number, name }) {
  const bit = (wanted) => {
    const onclick = () => assign(new Map([[number, variables[placeOf(number)].value === wanted ? null : wanted]]));
    return element("button", { tabIndex: -1, ariaLabel: `${name} = ${+wanted}`, onclick }, `${+wanted}`);
  };
  const onpointerdown = (event) => drag(event, number, () => [...list.children].map(middleOf));
  return element(
    "li",
    { tabIndex: 0, dataset: { number, name }, onkeydown: (event) => onKey(event, number) },
    element("span", { className: "handle", onpointerdown }, element("code", {}, name)),
    element("span", { className: "switch" }, bit(false), bit(true)),
  );
}

function row({ number, name, nodes, value }) {
  const isIts = ({ dataset }) => dataset.number === `${number}` && dataset.name === name;
  const item = [...list.children].find(isIts) ?? newRow({ number, name });
  item.ariaLabel = `${name}, ${value === null ? "no value" : +value}. The arrows move it, and 0 or 1 sets it`;
  item.title = `Nodes that test ${name}: ${nodes.toLocaleString("en")}`;
  item.style.setProperty("--share", nodes / Math.max(4, ...variables.map((each) => each.nodes)));
  item.querySelectorAll("button").forEach((button, bit) => (button.ariaPressed = value === Boolean(bit)));
  return item;
}

export function showVariables(diagram) {
  variables = diagram?.variables ?? [];
  byId("variables").hidden = !diagram;
  refill(list, variables.map(row));
  markDragged(dragged);
  if (!diagram) return;
  byId("size").textContent = diagram.size;
  for (const rule of ["BDD", "ZDD"]) byId(rule.toLowerCase()).ariaPressed = diagram.rule === rule;
}

byId("bdd").onclick = () => act("switch", { is_zdd: false });
byId("zdd").onclick = () => act("switch", { is_zdd: true });
byId("unassign").onclick = () => act("assign", { ones: [], zeros: [] });
