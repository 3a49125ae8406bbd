// The cards of the stage: pictures, tables and texts. One whose content is the same is left as it is.

import { byId, element, refill } from "./dom.js";
import { download } from "./server.js";
import { assign, drag, middleOf, variables } from "./variables.js";

const holder = byId("panels");
const cards = new Map(); // by the panel's key

/** The engine writes the SVG, with all text escaped. The page's policy would block a script in it regardless. */
export function picture(markup, title) {
  const svg = new DOMParser().parseFromString(markup, "image/svg+xml").documentElement;
  const [, , width, height] = svg.getAttribute("viewBox").split(" ");
  const image = document.importNode(svg, true);
  image.style.setProperty("--width", width);
  image.style.setProperty("--height", height);
  return Object.assign(image, { role: "img", ariaLabel: title });
}

function table({ header, rows, keys }) {
  const cells = (tag, texts) => texts.map((text, place) => element(tag, { className: place < keys ? "key" : text === "1" ? "one" : "" }, text));
  const body = rows.map((texts, minterm) => element("tr", { dataset: { minterm } }, ...cells("td", texts)));
  return element("table", {}, element("thead", {}, element("tr", {}, ...cells("th", header))), element("tbody", {}, ...body));
}

/** In a table or a map over `numbers`, the first variable is the most significant bit of a minterm. */
const bitOf = (numbers, number) => 1 << (numbers.length - 1 - numbers.indexOf(number));

function markMinterms(body, numbers) {
  const mask = (test) => variables.filter(({ value }) => test(value)).reduce((sum, { number }) => sum | bitOf(numbers, number), 0);
  const [given, ones] = [mask((value) => value !== null), mask((value) => value)];
  for (const place of body.querySelectorAll("[data-minterm]")) {
    place.classList.toggle("marked", given > 0 && (place.dataset.minterm & given) === ones);
  }
  if (!body.matches(":hover")) body.querySelector("tr.marked")?.scrollIntoView({ block: "nearest" });
}

function pickMinterm({ target }, numbers) {
  const minterm = target.closest("[data-minterm]")?.dataset.minterm;
  if (minterm) assign(new Map(numbers.map((number) => [number, (minterm & bitOf(numbers, number)) > 0])));
}

/** A node or a row's name drags its variable, and a click on it changes the variable's value. */
function grabLevel(event, body) {
  const variable = variables.find(({ level }) => `${level}` === event.target.dataset.level);
  if (!variable) return;
  const slots = [...body.querySelectorAll(".row")].map(middleOf).sort((a, b) => a - b);
  const toggle = () => assign(new Map([[variable.number, !variable.value]]));
  if (slots.length === variables.length) drag(event, variable.number, () => slots, toggle);
  else toggle();
}

function newCard(key) {
  const save = (suffix, name) =>
    element("button", { className: "save", title: `Download as ${name}`, onclick: () => download("picture", { key, suffix }) }, `↓ ${name}`);
  const enlarge = element("button", { className: "enlarge", title: "Enlarge", ariaLabel: "Enlarge", ariaPressed: false }, "⤢");
  enlarge.onclick = () => (enlarge.ariaPressed = enlarge.ariaPressed !== "true");
  const [title, body] = [element("h3"), element("div", { className: "body", tabIndex: 0 })];
  const bar = element("div", { className: "bar" }, title, save(".svg", "SVG"), save(".tikz", "TikZ"), enlarge);
  if (key === "diagram") body.onpointerdown = (event) => grabLevel(event, body);
  return { title, body, node: element("section", { className: "card", dataset: { key } }, bar, body) };
}

function show(panel) {
  if (!cards.has(panel.key)) cards.set(panel.key, newCard(panel.key));
  const card = cards.get(panel.key);
  const content = panel.svg ?? JSON.stringify(panel.table ?? panel.text);
  if (card.content !== content) {
    card.content = content;
    card.node.dataset.kind = panel.svg ? "picture" : panel.table ? "table" : "text";
    card.body.replaceChildren(panel.svg ? picture(panel.svg, panel.title) : panel.table ? table(panel.table) : element("pre", {}, panel.text));
    if (panel.key === "page") card.body.scrollTop = 0;
  }
  card.title.textContent = card.title.title = panel.title;
  card.body.onclick = panel.variables ? (event) => pickMinterm(event, panel.variables) : null;
  card.node.classList.toggle("pickable", Boolean(panel.variables));
  return card.node;
}

export function showPanels(panels) {
  for (const key of cards.keys()) if (!panels.some((panel) => panel.key === key)) cards.delete(key);
  refill(holder, panels.map(show));
  for (const { key, variables: numbers } of panels) if (numbers) markMinterms(cards.get(key).body, numbers);
}
