import { h } from './dom.js';
import { words } from './format.js';

export const badge = (kind) => h('span.badge', { tone: kind }, words(kind));
export const swatch = (tone) => h('span.swatch', { tone });
export const nothing = (text) => h('p.nothing', text);
export const loading = (text = 'Loading') => h('div.state.loading', { role: 'status' }, h('p', text));
export const state = (title, text, ...more) => h('div.state', h('h2', title), h('p', text), more);
export const notice = (tone, title, ...body) => h('section.notice', { tone }, h('h2', title), body);
export const failure = (title, error) => h('div', { role: 'alert' }, notice('error', title, h('p', error.message)));

export function card(title, aside, ...body) {
  return h('section.card', { 'aria-label': title }, h('header', h('h2', title), aside), body);
}

export function tile(title, figure, note, ...more) {
  return h('section.card.tile', { 'aria-label': title }, h('h2', title), h('strong', figure), h('small', note), more);
}

/** Entries are [tone, name]. */
export function legend(entries) {
  return h('div.legend', entries.map(([tone, name]) => h('span', swatch(tone), name)));
}

/** Entries are [name, value]. */
export function facts(entries) {
  return h('dl.facts.padded', entries.map(([name, value]) => [h('dt', name), h('dd', value)]));
}

export function list(items, whenEmpty) {
  return items.length ? h('ul.list', { tabindex: items.length > 4 && 0 }, items.map((item) => h('li', item))) : nothing(whenEmpty);
}

/** A column has a title and cell(row), and may be `number`, `wide` (hidden on phones) or `sorted`. */
export function table(columns, rows, { tall = false } = {}) {
  const style = (column) => `${column.number ? '.number' : ''}${column.wide ? '.wide-only' : ''}`;
  const head = columns.map((column) => h(`th${style(column)}`, { scope: 'col', 'aria-sort': column.sorted }, column.title));
  const body = rows.map((row) => h('tr', columns.map((column) => h(`td${style(column)}`, column.cell(row)))));
  return h(tall ? 'div.scroll.tall' : 'div.scroll', h('table', h('thead', h('tr', head)), h('tbody', body)));
}
