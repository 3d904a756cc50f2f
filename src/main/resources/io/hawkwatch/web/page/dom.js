// Builds the page from nodes, never from markup, so that names and messages stay text.

/** @typedef {Node | string | false | null | undefined} Child */
/** @typedef {Record<string, string | number | false>} Attributes */

/** @param {Element} element @param {Attributes} attributes @param {Child[]} children */
function build(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== false) element.setAttribute(name, String(value));
  }
  for (const child of children) {
    if (child) element.append(child);
  }
  return element;
}

/** @param {string} tag @param {Attributes} attributes @param {...Child} children */
export const html = (tag, attributes = {}, ...children) =>
  build(document.createElement(tag), attributes, children);

/** @param {string} tag @param {Attributes} attributes @param {...Child} children */
export const svg = (tag, attributes = {}, ...children) =>
  build(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);

/** @param {string} id */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {string} text */
export const waiting = (text) => html('p', { class: 'waiting' }, text);

/** @param {string} tone @param {string} text */
export const pill = (tone, text) => html('span', { class: `pill ${tone}` }, text);

/**
 * Gives `target` these children. Nodes are changed in place, so that focus, scrolling, selected
 * text and a click under way survive each refresh.
 * @param {Element} target @param {...Child} children
 */
export function show(target, ...children) {
  patchChildren(target, html('div', {}, ...children));
}

/** @param {Element} old @param {Element} fresh */
function patchChildren(old, fresh) {
  const have = [...old.childNodes];
  const want = [...fresh.childNodes];
  have.slice(want.length).forEach((node) => node.remove());
  want.forEach((node, index) => (index < have.length ? patch(have[index], node) : old.append(node)));
}

/** @param {ChildNode} old @param {ChildNode} fresh */
function patch(old, fresh) {
  if (old.isEqualNode(fresh)) return;
  if (!(old instanceof Element && fresh instanceof Element && old.tagName === fresh.tagName)) {
    old.replaceWith(fresh);
    return;
  }
  for (const name of old.getAttributeNames()) {
    if (!fresh.hasAttribute(name)) old.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  }
  patchChildren(old, fresh);
}
