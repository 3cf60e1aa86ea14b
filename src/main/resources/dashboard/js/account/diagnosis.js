import { plainly } from '../lib/messages.js';
import { html } from '../lib/preact.js';
import { ruleName, ruleValue } from '../terms/fields.js';
import { Button, Notice } from '../ui/index.js';

const TITLES = { INFEASIBLE: 'No allocation meets the rules', UNKNOWN: 'No allocation was found', WAITING: 'The account is waiting' };

/** What keeps an allocation from having positions, with its remedies, and its warnings. */
export function Diagnosis({ allocation: { status, diagnosis, warnings }, onRemedy }) {
  const remedies = diagnosis?.remedies ?? [];
  const remedy = ({ parameter, value }) => html`<li class="row">
    <${Button} onClick=${() => onRemedy({ parameter, value })}>Try it<//>
    <span>${value == null ? 'Remove' : 'Set'} <b>${ruleName(parameter)}</b>${value != null && ` to ${ruleValue(parameter, value)}`}</span>
  </li>`;
  return html`
    ${
      diagnosis &&
      status !== 'HOLD' &&
      html`<${Notice} tone=${status === 'INFEASIBLE' ? 'error' : 'warning'} title=${TITLES[status]}>
      <p>${plainly(diagnosis.message)}</p>
      ${remedies.length > 0 && html`<small>Any one of these resolves it:</small><ul class="remedies">${remedies.map(remedy)}</ul>`}
    <//>`
    }
    ${warnings.length > 0 && html`<${Notice} tone="warning"><ul class="warnings">${warnings.map((warning) => html`<li>${plainly(warning)}</li>`)}</ul><//>`}`;
}
