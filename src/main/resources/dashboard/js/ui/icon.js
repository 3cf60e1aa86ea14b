import { html } from '../lib/preact.js';

/** Strokes on a grid of 20 by 20. */
const PATHS = {
  today: 'M3 3h6v8H3zM12 3h5v4h-5zM12 10h5v7h-5zM3 14h6v3H3z',
  accounts: 'M5 6.5a3 3 0 1 0 6 0a3 3 0 1 0-6 0M2 17c0-6 12-6 12 0M14 4c2.5 1 2.5 4 0 5M16 12.5c1.4 .9 2 2.3 2 4.5',
  orders: 'M3 6.5h13M13 3l3.5 3.5L13 10M17 13.5H4M7 10l-3.5 3.5L7 17',
  models: 'M8.5 4a6.8 6.8 0 1 0 7.5 7.5H8.5zM11.5 2.5v6h6a6 6 0 0 0-6-6',
  import: 'M10 13V3M6 7l4-4l4 4M3 12v5h14v-5',
  markets: 'M3 3v14h14M6 12.5l3.5-4l3 2.5L17 5.5',
  operations: 'M2 10h3.5L8 4l4 12l2.5-6H18',
  search: 'M3.5 9a5.5 5.5 0 1 0 11 0a5.5 5.5 0 1 0-11 0M13 13l4 4',
  download: 'M10 3v10M6 9l4 4l4-4M3 14v3h14v-3',
  check: 'M4 10.5l4 4l8-9',
  dark: 'M17 12A7.3 7.3 0 1 1 8 3a6.5 6.5 0 0 0 9 9',
  light:
    'M7 10a3 3 0 1 0 6 0a3 3 0 1 0-6 0M10 2v2M10 16v2M2 10h2M16 10h2M4.3 4.3l1.4 1.4M14.3 14.3l1.4 1.4M4.3 15.7l1.4-1.4M14.3 5.7l1.4-1.4',
};

export const Icon = ({ name }) => html`<svg class="icon" viewBox="0 0 20 20" aria-hidden="true"><path d=${PATHS[name]} /></svg>`;
