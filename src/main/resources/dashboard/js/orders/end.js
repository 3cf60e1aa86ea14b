import { json, newId } from '../lib/api.js';
import { age, quantity } from '../lib/format.js';
import { html, useMemo, useState } from '../lib/preact.js';
import { ConfirmDialog, Field, Notice } from '../ui/index.js';

/** Reports an ORDER_END, for an order whose end the broker never reported. */
export function EndOrderDialog({ order, onSent, onClose }) {
  const [filled, setFilled] = useState(String(order.filledShares));
  const [reason, setReason] = useState('');
  // A retry must count once, and a corrected report must not be taken for a retry.
  const activityId = useMemo(newId, [filled, reason]);
  const { investorId, orderId, side, shares, symbol } = order;
  async function end() {
    await json('activity', {
      method: 'POST',
      body: { activityId, investorId, type: 'ORDER_END', orderId, filledShares: Number(filled), reason },
    });
    onSent();
  }
  return html`<${ConfirmDialog} title="End this order" confirm="End the order" kind="danger" onConfirm=${end} onClose=${onClose}>
    <p><b>${investorId}</b>: ${side.toLowerCase()} ${quantity(shares)} of ${symbol}, sent ${age(order.timestamp)} ago as ${orderId}.</p>
    <${Notice} tone="warning" title="This cancels nothing at the broker">
      <p>End it only once the broker has confirmed that no more will fill. The account is then rebalanced, and may order the same shares again.</p>
    <//>
    <${Field} label="Shares that the broker filled" name="filledShares" type="number" required min=${order.filledShares} step="any" value=${filled} onValue=${setFilled}
      hint=${`Fills of ${quantity(order.filledShares)} are booked. If you state more, the order stays open until the rest arrive.`} />
    <${Field} label="Reason" name="reason" required maxlength="1000" value=${reason} onValue=${setReason} />
  <//>`;
}
