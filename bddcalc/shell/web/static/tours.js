// The list of guided tours, and the frame around the one under way. Its explanations are in the log.

import { byId, coloured, element, plain } from "./dom.js";
import { run, suggest } from "./entry.js";
import { act } from "./server.js";

function start(name) {
  byId("tours").close();
  act("tour", { name });
  byId("entry").focus();
}

export function showTours(tours, tour) {
  if (!byId("tour-list").children.length) {
    const items = tours.map(({ name, title }) =>
      element("button", { onclick: () => start(name), dataset: { name } }, title),
    );
    byId("tour-list").append(...items.map((button) => element("li", {}, button)));
  }
  const line = tour ? plain(tour.entry) : "";
  const following = tour && tours[tour.number];
  const button = byId("suggestion");
  suggest(line);
  byId("tour").hidden = !tour;
  button.hidden = !line && !following;
  if (!tour) return;
  byId("tour-heading").textContent = tour.heading;
  Object.assign(byId("tour-progress"), { max: tour.steps, value: tour.step });
  button.replaceChildren(line ? element("code", {}, ...coloured(tour.entry)) : `Next tour: ${following?.title}`);
  button.onclick = line ? () => (run(line), byId("entry").focus()) : () => start(following.name);
}

byId("leave-tour").onclick = () => start("");
