// Starts the page, and holds the buttons and keys that belong to all of it.

import { byId, element } from "./dom.js";
import { run } from "./entry.js";
import { showEntries } from "./log.js";
import { turnBy } from "./pager.js";
import { stop } from "./progress.js";
import { ask, download, events, isBusy, watch } from "./server.js";
import { showNames, showStage } from "./stage.js";
import { showTours } from "./tours.js";

events.addEventListener("state", ({ detail: { entries, is_new_log, view } }) => {
  if (view) {
    if (view.stage?.is_rough) ask("finish");
    showNames(view.names);
    showTours(view.tours, view.tour);
    showStage(view.stage);
  }
  showEntries(entries, is_new_log);
});

for (const button of document.querySelectorAll("[data-entry]")) {
  button.onclick = () => run(button.dataset.entry);
}
for (const button of document.querySelectorAll("#welcome button")) {
  button.addEventListener("click", () => byId("entry").focus());
  if (button.closest("#starters")) button.append(element("code", {}, button.dataset.entry));
}
for (const dialog of document.querySelectorAll("dialog")) {
  byId(`open-${dialog.id}`).onclick = () => dialog.showModal();
  dialog.querySelector(".close").onclick = () => dialog.close();
}
byId("script").onclick = () => download("script");

function zoomBy(step) {
  const zoom = Math.min(Math.max(Number(sessionStorage.zoom ?? 0) + step, -3), 6);
  sessionStorage.zoom = zoom;
  document.documentElement.style.setProperty("--zoom", 1.1 ** zoom);
}
byId("smaller").onclick = () => zoomBy(-1);
byId("larger").onclick = () => zoomBy(1);
zoomBy(0);

// A presenter's remote sends Page Up and Page Down.
addEventListener("keydown", (event) => {
  const { key, target } = event;
  if (event.altKey || event.ctrlKey || event.metaKey || document.querySelector("dialog[open]")) return;
  const wantsArrows = target.matches("input, .body") || (target.matches("textarea") && target.value);
  const step = { PageUp: -1, PageDown: 1, ...(!wantsArrows && { ArrowLeft: -1, ArrowRight: 1 }) }[key];
  if (step && !byId("pager").hidden) turnBy(step);
  else if (key === "Escape") isBusy() ? stop() : byId("entry").focus();
  else return;
  event.preventDefault();
});

if ((await ask("state")).progress) watch();
