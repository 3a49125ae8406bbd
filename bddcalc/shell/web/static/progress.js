// The progress of long work, the Stop button, and trouble in reaching the engine.

import { byId } from "./dom.js";
import { ask, events } from "./server.js";

function duration(seconds) {
  return seconds < 60 ? `${seconds.toFixed(1)} s` : `${Math.floor(seconds / 60)} min ${Math.floor(seconds % 60)} s`;
}

events.addEventListener("progress", ({ detail: progress }) => {
  if (!progress && document.activeElement === byId("stop")) byId("entry").focus();
  byId("progress").hidden = !progress;
  if (!progress) return;
  const { activity, share, seconds, megabytes } = progress;
  const parts = [activity || "working", duration(seconds), megabytes && `${megabytes.toLocaleString("en")} MB`];
  byId("activity").textContent = parts.filter(Boolean).join(" · ");
  if (share === null) byId("share").removeAttribute("value");
  else byId("share").value = share;
});

events.addEventListener("trouble", ({ detail: text }) => {
  Object.assign(byId("trouble"), { hidden: !text, textContent: text });
});

export const stop = () => ask("stop");
byId("stop").onclick = stop;
