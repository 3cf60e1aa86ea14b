import { NONE } from '../lib/format.js';
import { html } from '../lib/preact.js';
import { accountLink, marketLink, modelLink } from '../lib/router.js';

export const AccountLink = ({ id }) => html`<a href=${accountLink(id)} title=${id}>${id}</a>`;
export const MarketLink = ({ id }) => html`<a href=${marketLink(id)} title=${id}>${id}</a>`;
export const ModelLink = ({ id }) =>
  id ? html`<a class="muted" href=${modelLink(id)} title=${id}>${id}</a>` : html`<span class="muted">${NONE}</span>`;
