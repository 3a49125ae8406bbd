// Building the page. Strings become text nodes, so nothing that a user wrote is ever read as HTML.

export const byId = (id) => document.getElementById(id);

export function element(tag, properties = {}, ...children) {
  const made = document.createElement(tag);
  for (const name in properties) {
    if (name === "dataset") Object.assign(made.dataset, properties.dataset);
    else made[name] = properties[name];
  }
  made.append(...children);
  return made;
}

/** Pieces of text with the prompt's colours, which come as ANSI attributes. */
export const coloured = (pieces) =>
  pieces.map(([code, text]) =>
    code ? element("span", { className: code.replace(/(\d+);?/g, "ansi-$1 ") }, text) : text,
  );

export const plain = (pieces) => pieces.map(([, text]) => text).join("");

/** Children that stay keep the keyboard's focus, and if all stay in place, nothing is touched. */
export function refill(parent, children) {
  if (children.length === parent.children.length && children.every((child, place) => child === parent.children[place]))
    return;
  const focused = document.activeElement;
  parent.replaceChildren(...children);
  if (parent.contains(focused)) focused.focus();
}
