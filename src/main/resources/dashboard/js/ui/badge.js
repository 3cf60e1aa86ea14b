import { words } from '../lib/format.js';
import { html } from '../lib/preact.js';

const STATUS_NAMES = {
  OPTIMAL: 'Optimised',
  FEASIBLE: 'Best found',
  HOLD: 'Holding',
  WAITING: 'Waiting',
  INFEASIBLE: 'Rules conflict',
  UNKNOWN: 'Unsolved',
};

/** The solver's status of an allocation, in plain words. An account's own badge is a StageBadge. */
export const statusName = (status) => STATUS_NAMES[status] ?? words(status);

/** The tone is good, info, warning, error or a constant of the API that theme.css knows, such as BUY. It is also the default text. */
export const Badge = ({ tone, title, children }) =>
  html`<span class="badge" data-tone=${tone} title=${title}>${children ?? words(tone)}</span>`;

export const StatusBadge = ({ status }) => html`<${Badge} tone=${status}>${statusName(status)}<//>`;
