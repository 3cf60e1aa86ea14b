import { html } from '../lib/preact.js';
import { may } from '../lib/session.js';
import { EmptyState, Icon } from '../ui/index.js';

/** Today, before there is any account. */
export function Welcome({ hasMarket }) {
  const steps = [
    ['Open a market', 'It lists the assets that accounts may hold. Send it to the API, and then its prices.', hasMarket],
    ['Write a model', 'Target weights and terms, stated once for all the accounts that follow it.'],
    ['Import accounts', "Drop a broker's file of positions, check what was read, and choose the model."],
    ['Approve trades', 'They wait here, ranked by benefit, beside the accounts that need you.'],
  ];
  const admin = may('admin');
  return html`<section class="card" aria-label="Welcome">
    <${EmptyState} icon="import" title="Welcome to your desk" text=${`There are no accounts yet. ${admin ? "Start from a broker's file of positions." : 'An admin can import them.'}`}>
      ${admin && html`<a class="button primary" href="#/import">Import accounts</a><a class="button" href="#/models">Write a model</a>`}
    <//>
    <ol class="first-steps">
      ${steps.map(
        ([title, text, done], index) => html`<li>
        <span class="emblem">${done ? html`<${Icon} name="check" /><span class="visually-hidden">Done</span>` : index + 1}</span>
        <h3>${title}</h3>
        <small>${text}</small>
      </li>`,
      )}
    </ol>
  </section>`;
}
