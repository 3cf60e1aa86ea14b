import { html } from '../lib/preact.js';
import { Icon } from './icon.js';

export const Loading = ({ text = 'Loading' }) => html`<div class="state loading" role="status"><p>${text}</p></div>`;

/** The children are what the user can do about it. */
export function EmptyState({ icon, title, text, children }) {
  return html`<div class="state">
    ${icon && html`<span class="emblem"><${Icon} name=${icon} /></span>`}
    ${title && html`<h2>${title}</h2>`}
    <p>${text}</p>
    ${children && html`<div class="row">${children}</div>`}
  </div>`;
}

/** The tone is good, info, warning or error. */
export function Notice({ tone = 'info', title, actions, children }) {
  return html`<section class="notice" data-tone=${tone} role=${tone === 'error' ? 'alert' : 'status'}>
    <div>${title && html`<h2>${title}</h2>`}${children}</div>
    ${actions && html`<div class="row">${actions}</div>`}
  </section>`;
}

export const Failure = ({ title, error }) => html`<${Notice} tone="error" title=${title}><p>${error.message}</p><//>`;

/**
 * Shows a result of useData: a spinner, the error, or what its child, a function, makes of the data.
 * `what` names the data in an error, as in "The orders". After a failed refresh the last data stays, with a warning.
 */
export function Loaded({ from: { data, error }, what, children }) {
  if (data === undefined) return error ? html`<${Failure} title=${`${what} could not be loaded`} error=${error} />` : html`<${Loading} />`;
  return html`${error && html`<${Notice} tone="warning"><p>${what} may be out of date. ${error.message}</p><//>`}${children(data)}`;
}
