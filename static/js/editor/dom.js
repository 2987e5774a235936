// Building elements. A string among the children is always text, never markup.

const present = (children) => children.flat(Infinity).filter((child) => child || child === "");

export function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else setAttribute(element, name, value);
  }
  element.append(...present(children));
  return element;
}

export function fill(element, ...children) {
  element.replaceChildren(...present(children));
}

export function setAttribute(element, name, value) {
  if (value === false || value === undefined || value === null) element.removeAttribute(name);
  else element.setAttribute(name, value === true ? "" : value);
}

export function button(label, onclick, attributes = {}) {
  return h("button", { type: "button", onclick, ...attributes }, label);
}

// Only for markup that the server has built or cleaned: the class scale and the Markdown preview.
export function serverMarkup(html) {
  return [...new DOMParser().parseFromString(html, "text/html").body.childNodes];
}

let lastId = 0;
export const newId = () => `editor-${++lastId}`;

export const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
