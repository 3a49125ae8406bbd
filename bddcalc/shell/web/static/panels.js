// The cards of the stage: pictures, tables and texts. One whose content is the same is left as it is.

import { byId, element, refill } from "./dom.js";
import { download } from "./server.js";
import { assign, drag, middleOf, variables } from "./variables.js";

const holder = byId("panels");
const WIDEST_HEADER = 22; // characters
const ROWS_PER_GROUP = 16;
const cards = new Map(); // by the panel's key

/** The engine writes the SVG, with all text escaped. The page's policy would block a script in it regardless. */
export function picture(markup, title) {
  const image = document.adoptNode(new DOMParser().parseFromString(markup, "image/svg+xml").documentElement);
  const [, , width, height] = image.getAttribute("viewBox").split(" ");
  image.style.setProperty("--width", width);
  image.style.setProperty("--height", height);
  return Object.assign(image, { role: "img", ariaLabel: title });
}

function table({ header, rows, keys }, className = "") {
  const cell = (tag) => (text, place) =>
    element(tag, { className: place < keys ? "key" : text === "1" ? "one" : "" }, text);
  const head = element("thead", {}, element("tr", {}, ...header.map(cell("th"))));
  const body = rows.map((texts, minterm) => element("tr", { dataset: { minterm } }, ...texts.map(cell("td"))));
  const groups = [];
  while (body.length) groups.push(element("tbody", {}, ...body.splice(0, ROWS_PER_GROUP)));
  return element("table", { className }, head, ...groups);
}

/** The inputs of a row share a cell, since thousands of cells are slow. Long names stand upright over them. */
function truthTable({ header, rows, keys }) {
  const names = header.slice(0, keys);
  const isUpright = names.join(" ").length > WIDEST_HEADER;
  const padded = (bit, place) =>
    isUpright ? bit : bit.padStart((names[place].length + 1) / 2).padEnd(names[place].length);
  const inputs = isUpright ? element("div", {}, ...names.map((name) => element("span", {}, name))) : names.join(" ");
  const joined = rows.map((row) => [row.slice(0, keys).map(padded).join(" "), row[keys]]);
  const made = table({ header: [inputs, header[keys]], rows: joined, keys: 1 }, isUpright ? "bits upright" : "bits");
  made.style.setProperty("--inputs", `${joined[0][0].length + 2}ch`);
  made.style.setProperty("--output", `${Math.min(header[keys].length, WIDEST_HEADER / 2) + 2}ch`);
  return made;
}

function contentOf(panel) {
  if (panel.svg) return picture(panel.svg, panel.title);
  if (panel.table) return panel.variables ? truthTable(panel.table) : table(panel.table);
  return element("pre", {}, panel.text);
}

/** In a table or a map over `numbers`, the first variable is the most significant bit of a minterm. */
const bitOf = (numbers, number) => 1 << (numbers.length - 1 - numbers.indexOf(number));

function markMinterms(body, numbers) {
  const mask = (test) =>
    variables.filter(({ value }) => test(value)).reduce((sum, { number }) => sum | bitOf(numbers, number), 0);
  const [given, ones] = [mask((value) => value !== null), mask((value) => value)];
  for (const place of body.querySelectorAll("[data-minterm]")) {
    place.classList.toggle("marked", given > 0 && (place.dataset.minterm & given) === ones);
  }
  if (given && !body.matches(":hover")) body.querySelector("tr.marked")?.scrollIntoView({ block: "nearest" });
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
    element(
      "button",
      { className: "save", title: `Download as ${name}`, onclick: () => download("picture", { key, suffix }) },
      `↓ ${name}`,
    );
  const enlarge = element(
    "button",
    { className: "enlarge", title: "Enlarge", ariaLabel: "Enlarge", ariaPressed: false },
    "⤢",
  );
  enlarge.onclick = () => (enlarge.ariaPressed = enlarge.closest(".card").classList.toggle("enlarged"));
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
    card.body.replaceChildren(contentOf(panel));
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
  holder.dataset.count = panels.length;
  for (const { key, variables: numbers } of panels) if (numbers) markMinterms(cards.get(key).body, numbers);
}
