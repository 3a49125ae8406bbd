// The entry box: running, recalling, and marking the place of an error.

import { closeMenu, complete, followTyping, menuTakes } from "./completion.js";
import { byId, element, plain } from "./dom.js";
import { entries, history } from "./log.js";
import { act } from "./server.js";

const box = byId("entry");
const underlay = byId("underlay"); // the same text, unseen: it gives the box its height, and carries the mark

let suggestion = "";
let recalled = null; // the place in the history, and what was in the box before
let linesOnTheirWay = 0;
let unfinished = ""; // the start of an entry, whose next line is on its way already
let turn = Promise.resolve();

function fill(text) {
  box.value = text;
  edited();
}

function setWrong(isWrong) {
  box.ariaInvalid = byId("box").classList.toggle("wrong", isWrong);
}

function edited() {
  underlay.textContent = `${box.value}\n`;
  setWrong(false);
  followTyping();
}

function markError(text, [start, end]) {
  const letters = [...text];
  const [before, wrong, after] = [[0, start], [start, end], [end]].map((span) => letters.slice(...span).join(""));
  fill(text);
  underlay.replaceChildren(before, element("mark", {}, wrong || " "), `${after}\n`);
  setWrong(true);
  box.selectionStart = box.selectionEnd = before.length + wrong.length;
}

async function send(line) {
  const entry = unfinished + line;
  const answer = await act("run", { entry });
  const isLast = --linesOnTheirWay === 0;
  unfinished = answer.is_unfinished && !isLast ? `${entry}\n` : "";
  if (!isLast) return;
  if (answer.is_unfinished) return fill(`${entry}\n${box.value}`);
  if (box.value) return;
  if (!answer.state) return fill(entry);
  const place = entries.at(-1)?.outputs.at(-1)?.place;
  if (place) markError(plain(entries.at(-1).typed), place);
}

export function run(line) {
  linesOnTheirWay += 1;
  turn = turn.then(() => send(line));
}

function runBox() {
  const line = box.value.trim() ? box.value : suggestion;
  recalled = null;
  closeMenu();
  fill("");
  box.focus();
  if (line) run(line);
}

/** The line that Enter runs while the box is empty. */
export function suggest(line) {
  suggestion = line;
  box.placeholder = line ? "Enter runs that line" : "Type a formula";
}

function recall(step) {
  const lines = history();
  recalled ??= { place: lines.length, draft: box.value };
  recalled.place = Math.min(Math.max(recalled.place + step, 0), lines.length);
  fill(lines[recalled.place] ?? recalled.draft);
}

/** Whether the box has used the key. */
function takes({ key, shiftKey, altKey }) {
  const [before, after] = [box.value.slice(0, box.selectionStart), box.value.slice(box.selectionEnd)];
  if (key === "Enter" && (shiftKey || altKey)) {
    box.setRangeText("\n", box.selectionStart, box.selectionEnd, "end");
    edited();
  } else if (key === "Enter") runBox();
  else if (key === "Tab" && !shiftKey && !box.value && suggestion) fill(suggestion);
  else if (key === "Tab" && !shiftKey && before.trim()) complete();
  else if (key === "ArrowUp" && !shiftKey && !before.includes("\n")) recall(-1);
  else if (key === "ArrowDown" && !shiftKey && !after.includes("\n") && recalled) recall(1);
  else return false;
  return true;
}

box.addEventListener("keydown", (event) => {
  if (event.isComposing || !(menuTakes(event) || takes(event))) return;
  event.preventDefault();
  event.stopPropagation();
});
box.addEventListener("input", edited);
byId("run").onclick = runBox;
edited();
