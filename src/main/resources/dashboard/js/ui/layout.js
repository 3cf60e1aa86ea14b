import { html, useLayoutEffect } from '../lib/preact.js';

/** Also names the browser's tab. `back` is [link, text], `badge` stands beside the title, and the children are the page's actions. */
export function PageHeading({ title, note, back, badge, children }) {
  useLayoutEffect(() => {
    document.title = `${title} · Rebalancer`;
  }, [title]);
  return html`<header class="heading">
    <div>
      ${back && html`<a class="back" href=${back[0]}>${back[1]}</a>`}
      <div class="row"><h1>${title}</h1>${badge}</div>
      ${note && html`<p class="muted">${note}</p>`}
    </div>
    ${children && html`<div class="row">${children}</div>`}
  </header>`;
}

/** A table or a list fills the card to its edges. Other content wants `padded`. */
export function Card({ title, note, actions, padded, children }) {
  return html`<section class="card" aria-label=${title}>
    <header>
      <div><h2>${title}</h2>${note && html`<small>${note}</small>`}</div>
      ${actions && html`<div class="row">${actions}</div>`}
    </header>
    ${padded ? html`<div class="stack padded">${children}</div>` : children}
  </section>`;
}

/** A headline figure. Put several in a <div class="tiles">. */
export function Tile({ title, value, note, tone, href, children }) {
  return html`<section class="card tile" aria-label=${title}>
    <h2>${href ? html`<a href=${href}>${title}</a>` : title}</h2>
    <strong class=${tone ? 'toned' : undefined} data-tone=${tone || undefined}>${value}</strong>
    ${note && html`<small>${note}</small>`}
    ${children}
  </section>`;
}

/** A tab is {title, href, current, count}. Tabs are links, so each has an address. */
export function Tabs({ label, tabs }) {
  return html`<nav class="tabs" aria-label=${label}>
    ${tabs.map(
      ({ title, href, current, count }) => html`
      <a key=${title} href=${href} aria-current=${current ? 'page' : undefined}>${title}${count != null && html`<span class="count">${count}</span>`}</a>`,
    )}
  </nav>`;
}

/** Entries are [name, value]. A false one is left out. */
export function Facts({ entries }) {
  return html`<dl class="facts">${entries.filter(Boolean).map(([name, value]) => html`<dt>${name}</dt><dd>${value}</dd>`)}</dl>`;
}

/** Entries are [tone, name]. */
export function Legend({ entries }) {
  return html`<div class="legend">${entries.map(([tone, name]) => html`<span><span class="swatch" data-tone=${tone} />${name}</span>`)}</div>`;
}

export function List({ items, empty }) {
  if (items.length === 0) return html`<p class="nothing">${empty}</p>`;
  return html`<ul class="list">${items.map((item) => html`<li>${item}</li>`)}</ul>`;
}
