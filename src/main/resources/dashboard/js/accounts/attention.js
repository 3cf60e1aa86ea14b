import { words } from '../lib/format.js';
import { plainly } from '../lib/messages.js';
import { html } from '../lib/preact.js';
import { Badge } from '../ui/index.js';

/** Why an account needs a person, the most serious first: [name, tone]. */
export const REASONS = {
  OVERDRAWN: ['Overdrawn', 'error'],
  NO_ANSWER: ['Unsolved', 'error'],
  RULES_CONFLICT: ['Rules conflict', 'error'],
  ORDERS_OVERDUE: ['Orders overdue', 'error'],
  ORDERS_UNFILLED: ['Orders unfilled', 'error'],
  ORDERS_WITHHELD: ['Orders withheld', 'error'],
  MARKET_MISSING: ['Market missing', 'warning'],
  MODEL_MISSING: ['Model missing', 'warning'],
  MODEL_MISFIT: ['Model does not fit', 'warning'],
  TERMS_MISFIT: ['Terms do not fit', 'warning'],
  UNLISTED_HOLDING: ['Unlisted holding', 'warning'],
  PRICE_MISSING: ['Price missing', 'warning'],
  MARKET_HALTED: ['Market halted', 'warning'],
  PRICE_UNTRUSTED: ['Price in doubt', 'warning'],
  MARKET_PAUSED: ['Market paused', 'warning'],
  PRICE_TOO_OLD: ['Price too old', 'warning'],
  APPROVAL_EXPIRED: ['Trades expired', 'info'],
  BUDGET_USED: ['Budget used', 'info'],
};

// During an upgrade, a newer instance may give a reason that this page does not know.
export const reasonName = (reason) => REASONS[reason]?.[0] ?? words(reason);
export const reasonTone = (reason) => REASONS[reason]?.[1] ?? 'warning';

/** The most serious of an account's reasons, and a count of the others. */
export function AttentionBadge({ attention: [first, ...others] }) {
  if (!first) return null;
  return html`<${Badge} tone=${reasonTone(first.reason)} title=${plainly(first.message)}>${reasonName(first.reason)}<//>
    ${others.length > 0 && html`<small title=${others.map(({ reason }) => reasonName(reason)).join(', ')}> +${others.length}</small>`}`;
}
