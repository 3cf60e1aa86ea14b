import { json, path } from '../lib/api.js';
import { useAction, useData } from '../lib/data.js';
import { whole } from '../lib/format.js';
import { html, useState } from '../lib/preact.js';
import { Card, Failure, Loaded } from '../ui/index.js';
import { ActivityEntry, DecisionEntry } from './entries.js';
import { routeOf, StepPager } from './tables.js';

const PAGE = 20;

/**
 * Merges the next page from lists that each come newest first. A list is {unread, next, total}: the items that have been
 * fetched but not shown, and the route of the rest. At equal times the earlier list goes first.
 */
async function readPage(before, signal) {
  const lists = before.map((list) => ({ ...list, unread: [...list.unread] }));
  const entries = [];
  async function refill(list) {
    if (list.unread.length > 0 || !list.next) return;
    const { items, next, total } = await json(list.next, { signal });
    Object.assign(list, { unread: items, next: routeOf(next), total });
  }
  const newest = (list) => (list.unread.length > 0 ? Date.parse(list.unread[0].timestamp) : Number.NEGATIVE_INFINITY);
  while (entries.length < PAGE) {
    await Promise.all(lists.map(refill));
    const { unread } = lists.reduce((best, list) => (newest(list) > newest(best) ? list : best));
    if (unread.length === 0) break;
    entries.push(unread.shift());
  }
  return { entries, lists };
}

/** Activity and decisions in one list. The first page is live, and older ones stay as they were read. */
export function Timeline({ id, currency }) {
  // A fill is booked no earlier than its order, so at the same time it is the newer one.
  const start = ['activity', 'decisions'].map((list) => ({ unread: [], next: path`subscriptions/${id}/${list}?order=desc&limit=${PAGE}` }));
  const first = useData((signal) => readPage(start, signal), [id], { every: 3000 });
  const [older, setOlder] = useState([]);
  const step = useAction(async (lists) => setOlder([...older, await readPage(lists)]));

  function content(live) {
    const { entries, lists } = older.at(-1) ?? live;
    if (entries.length === 0) return html`<p class="nothing">Nothing has been recorded yet.</p>`;
    const skipped = older.length * PAGE;
    const more = lists.some((list) => list.unread.length > 0 || list.next);
    const newestDecision = entries.find((entry) => entry.cause);
    const item = (entry) =>
      entry.cause
        ? html`<${DecisionEntry} key=${`${entry.sequence} ${entry.timestamp}`} id=${id} decision=${entry} currency=${currency} unfolded=${entry === newestDecision} />`
        : html`<${ActivityEntry} entry=${entry} currency=${currency} />`;
    return html`
      <ol class="timeline">${entries.map(item)}</ol>
      ${step.error && html`<${Failure} title="Older entries could not be loaded" error=${step.error} />`}
      <${StepPager} text=${`${whole(skipped + 1)}–${whole(skipped + entries.length)} of ${whole(lists[0].total + lists[1].total)}`} names=${['Newer', 'Older']}
        onBack=${older.length > 0 && (() => setOlder(older.slice(0, -1)))} onForward=${more && (() => step.run(lists))} />`;
  }

  if (first.error?.status === 404) return null;
  return html`<${Card} title="Timeline" note="Activity and decisions, newest first"><${Loaded} from=${first} what="The timeline">${content}<//><//>`;
}
