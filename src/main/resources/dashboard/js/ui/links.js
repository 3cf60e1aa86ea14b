import { html } from '../lib/preact.js';
import { accountLink } from '../lib/router.js';

export const AccountLink = ({ id }) => html`<a href=${accountLink(id)} title=${id}>${id}</a>`;
