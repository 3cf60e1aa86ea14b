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

export const STATUSES = Object.keys(STATUS_NAMES);

/** An allocation's status in a portfolio manager's words. */
export const statusName = (status) => STATUS_NAMES[status] ?? words(status);

/** The tone is good, info, warning, error or a constant of the API that theme.css knows, such as BUY. It is also the default text. */
export const Badge = ({ tone, title, children }) =>
  html`<span class="badge" data-tone=${tone} title=${title}>${children ?? words(tone)}</span>`;

export const StatusBadge = ({ status }) => html`<${Badge} tone=${status}>${statusName(status)}<//>`;
