// Elements are built from DOM nodes, never from HTML strings, so a user's text cannot inject markup.
const SVG = 'http://www.w3.org/2000/svg';
const HANDLERS = ['onclick', 'oninput', 'onsubmit'];

/** Creates an HTML element: h('p.muted', {title: 'x'}, 'text', [child]). The attributes are optional. */
export function h(selector, ...content) {
  return build(selector, content, (tag) => document.createElement(tag));
}

/** Like h(), for an SVG element. */
export function s(selector, ...content) {
  return build(selector, content, (tag) => document.createElementNS(SVG, tag));
}

function build(selector, content, create) {
  const [tag, ...classes] = selector.split('.');
  const element = create(tag);
  if (classes.length) element.classList.add(...classes);
  const attributes = content[0]?.constructor === Object ? content.shift() : {};
  for (const [name, value] of Object.entries(attributes)) {
    if (value == null || value === false) continue;
    if (HANDLERS.includes(name)) element[name] = value;
    else if (name === 'size') element.style.setProperty('--size', value);
    else if (name === 'tone') element.dataset.tone = value;
    else element.setAttribute(name, value === true ? '' : value);
  }
  element.append(...nodes(content));
  return element;
}

function nodes(content) {
  return content
    .flat(Infinity)
    .filter((child) => child != null && child !== false)
    .map((child) => (child instanceof Node ? child : document.createTextNode(child)));
}

/** Updates the parent's children in place to match the content, which keeps the focus and the scroll position. */
export function patch(parent, ...content) {
  const wanted = nodes(content);
  while (parent.childNodes.length > wanted.length) parent.lastChild.remove();
  wanted.forEach((next, index) => {
    const current = parent.childNodes[index];
    if (!current) parent.append(next);
    else if (current.nodeName !== next.nodeName) current.replaceWith(next);
    else if (current instanceof Element) update(current, next);
    else if (current.data !== next.data) current.data = next.data;
  });
}

function update(current, next) {
  for (const name of current.getAttributeNames()) {
    if (!next.hasAttribute(name)) current.removeAttribute(name);
  }
  for (const { name, value } of next.attributes) {
    if (current.getAttribute(name) === value) continue;
    // The content security policy forbids style attributes, but not the style object.
    if (name === 'style') current.style.cssText = value;
    else current.setAttribute(name, value);
  }
  for (const handler of HANDLERS) current[handler] = next[handler];
  patch(current, [...next.childNodes]);
}
