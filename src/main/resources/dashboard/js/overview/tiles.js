import { sparkline } from '../charts/sparkline.js';
import { h } from '../lib/dom.js';
import { duration, rate, time, whole } from '../lib/format.js';
import { tile } from '../lib/parts.js';

export function tiles({ load, history }) {
  const trend = (name) => sparkline(history.map((sample) => sample[name]));
  // Latency is measured only on published allocations, and accounts on HOLD publish none. So use the newest sample that has it.
  const timed = [...history, load].findLast((sample) => sample.tickToAllocationP99Ms != null);
  const spread = timed === load ? `p99 ${duration(load.tickToAllocationP99Ms)}` : `at ${time(timed?.time)}`;
  return h('div.tiles',
    tile('Price events', rate(load.priceEventsPerSecond), 'a second', trend('priceEventsPerSecond')),
    tile('Solves', rate(load.solvesPerSecond), 'a second', trend('solvesPerSecond')),
    tile('Tick to allocation', duration(timed?.tickToAllocationP50Ms),
      timed ? `median · ${spread}` : 'nothing published lately', trend('tickToAllocationP50Ms')),
    tile('Backlog', whole(load.backlog), `investors due · lag ${whole(load.consumerLag)}`, trend('backlog')));
}
