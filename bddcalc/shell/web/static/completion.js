// Completion, and the signature of the call around the cursor. The prompt's own code supplies both.

import { byId, element } from "./dom.js";
import { ask, isBusy } from "./server.js";

const box = byId("entry");
const menu = byId("choices");
const HINT = "Enter runs · Tab completes · ?name explains";

let choices = [];
let chosen = 0;

const beforeCursor = () => box.value.slice(0, box.selectionStart);

export function closeMenu() {
  menu.hidden = true;
  box.removeAttribute("aria-activedescendant");
}

function insert(text, replaces) {
  const replaced = replaces ? [...beforeCursor()].slice(-replaces).join("") : "";
  box.setRangeText(text, box.selectionStart - replaced.length, box.selectionEnd, "end");
}

function take({ text, replaces }) {
  insert(text, replaces);
  closeMenu();
  box.dispatchEvent(new Event("input"));
}

function choose(place) {
  chosen = (place + choices.length) % choices.length;
  [...menu.children].forEach((item, each) => (item.ariaSelected = each === chosen));
  menu.children[chosen].scrollIntoView({ block: "nearest" });
  box.setAttribute("aria-activedescendant", `choice-${chosen}`);
}

function option(choice, place) {
  const onpointerdown = (event) => (event.preventDefault(), take(choice));
  const parts = [element("code", {}, choice.label), element("span", {}, choice.note)];
  return element("li", { id: `choice-${place}`, role: "option", onpointerdown }, ...parts);
}

/** A sole choice is taken at once, unless the menu is only following what is typed. */
export async function complete(takesSoleChoice = true) {
  const before = beforeCursor();
  const answer = await ask("complete", { before });
  if (before !== beforeCursor()) return;
  choices = answer.choices ?? [];
  if (!choices.length) return closeMenu();
  if (choices.length === 1 && takesSoleChoice) return take(choices[0]);
  menu.replaceChildren(...choices.map(option));
  menu.hidden = false;
  choose(0);
}

/** Whether the menu has used the key. */
export function menuTakes({ key, shiftKey }) {
  if (menu.hidden) return false;
  if (key === "ArrowDown" || key === "ArrowUp") choose(chosen + (key === "ArrowUp" ? -1 : 1));
  else if (key === "Tab" && choices.length > 1) choose(chosen + (shiftKey ? -1 : 1));
  else if (key === "Enter" || key === "Tab") take(choices[chosen]);
  else if (key === "Escape") closeMenu();
  else {
    if (["ArrowLeft", "ArrowRight", "Home", "End"].includes(key)) closeMenu();
    return false;
  }
  return true;
}

export async function followTyping() {
  const before = beforeCursor();
  if (!menu.hidden) /[\w\\]$/.test(before) ? complete(false) : closeMenu();
  const { signature, summary } = before.includes("(") && !isBusy() ? await ask("signature", { before }) : {};
  if (before !== beforeCursor()) return;
  byId("signature").replaceChildren(...(signature ? [element("code", {}, signature), ` ${summary}`] : [HINT]));
}

box.addEventListener("blur", closeMenu);
box.addEventListener("click", closeMenu);
