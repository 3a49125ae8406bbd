// The earlier entries and what came of them.

import { byId, coloured, element, plain } from "./dom.js";
import { act } from "./server.js";

const list = byId("log");
export const entries = [];

/** What was typed, oldest first. */
export const history = () => entries.map((entry) => plain(entry.typed)).filter(Boolean);

function output({ kind, text, lines, exhibit }) {
  if (kind === "link") return element("button", { className: "link", onclick: () => act("recall", { exhibit }) }, text);
  if (kind === "value")
    return element("div", { className: kind }, ...lines.map((line) => element("pre", {}, ...coloured(line))));
  if (kind !== "error") return element(kind === "lesson" ? "p" : "pre", { className: kind }, text);
  // The caret must stay under its place, so the excerpt does not wrap.
  const rows = text
    .split("\n")
    .map((row) => element("pre", { className: row.startsWith("    ") ? "excerpt" : "" }, row.replace(/^ {4}/, "")));
  return element("div", { className: kind }, ...rows);
}

function item({ typed, outputs, left_out }) {
  const parts = outputs.map(output);
  if (left_out) parts.splice(parts.length / 2, 0, output({ kind: "note", text: `… ${left_out} more …` }));
  if (typed.length) parts.unshift(element("pre", { className: "typed" }, ...coloured(typed)));
  return element("li", {}, ...parts);
}

export function showEntries(changed, isNewLog) {
  if (isNewLog) {
    entries.length = 0;
    list.replaceChildren();
  }
  for (const entry of changed) {
    entries[entry.place] = entry;
    if (list.children[entry.place]) list.children[entry.place].replaceWith(item(entry));
    else list.append(item(entry));
  }
  [...list.querySelectorAll(".lesson")].slice(0, -1).forEach((lesson) => lesson.classList.add("past"));
  if (changed.length) showLastEntry();
}

const showLastEntry = () => (list.scrollTop = list.scrollHeight);
new ResizeObserver(showLastEntry).observe(list);
