// Talking to the engine. Actions go one at a time, and each reply holds what has changed.

const token = new URLSearchParams(location.search).get("token");
const QUIET_MS = 250; // before progress shows, and between its reports

export const events = new EventTarget(); // of the types state, progress and trouble
const tell = (type, detail) => events.dispatchEvent(new CustomEvent(type, { detail }));

let seen = 0;
let queue = Promise.resolve();
let waiting = 0;
let isWatching = false;
const coalesced = new Set();

/** Ask at once, without waiting for earlier actions. A failure gives an empty answer. */
export async function ask(action, body = {}) {
  let answer;
  try {
    const response = await fetch(`/api/${action}?token=${encodeURIComponent(token)}`, {
      method: "POST",
      body: JSON.stringify({ ...body, seen }),
      referrerPolicy: "same-origin", // under no-referrer, some browsers hide the Origin too
    });
    tell("trouble", response.ok ? "" : await response.text());
    answer = response.ok ? await response.json() : {};
  } catch {
    tell("trouble", "No answer came. Either the workbench has ended, or the entry is over a megabyte long.");
    return {};
  }
  if (answer.state?.seen >= seen) {
    seen = answer.state.seen;
    tell("state", answer.state);
  }
  return answer;
}

/** Ask in turn. A function for `body` is called when the turn comes, so it sees what earlier actions did. */
export function act(action, body = {}) {
  waiting += 1;
  const turn = async () => {
    const timer = setTimeout(watch, QUIET_MS);
    try {
      return await ask(action, typeof body === "function" ? body() : body);
    } finally {
      clearTimeout(timer);
      waiting -= 1;
      if (!waiting) tell("progress", null);
    }
  };
  return (queue = queue.then(turn, turn));
}

/** For a stream of moves, of which only the latest matters. */
export function actOnLatest(action, body) {
  if (coalesced.has(action)) return;
  coalesced.add(action);
  act(action, () => (coalesced.delete(action), body()));
}

export const isBusy = () => waiting > 0 || isWatching;

/** Report progress until the engine is idle. */
export async function watch() {
  if (isWatching) return;
  isWatching = true;
  for (;;) {
    const { progress } = await ask("progress");
    tell("progress", progress);
    if (!progress && !waiting) break;
    await new Promise((resume) => setTimeout(resume, QUIET_MS));
  }
  isWatching = false;
}

export async function download(action, body) {
  const { file, text } = await act(action, body);
  if (!file) return;
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  link.download = file;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
