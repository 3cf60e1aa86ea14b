// A write is {account, key, state, reason}. From QUEUED it is SENT or has FAILED, and is then ACCEPTED, REJECTED or UNANSWERED.
// An account that changed after the user saw it is CHANGED, and is not sent.
import { json, newId, path, request } from '../lib/api.js';

const AT_ONCE = 4;
const BATCH = 250;
const PATIENCE_MS = 60_000;

const pause = (millis) => new Promise((resolve) => setTimeout(resolve, millis));

/** A file of today is dated by the clock, so the date may differ between two previews. */
const essence = ({ ledger, subscription }) =>
  JSON.stringify([ledger?.accountVersion, subscription && { ...subscription, accountAsOf: null }]);

/** The writes for the accounts that the user saw, given a preview of this moment. */
export function writesOf(seen, fresh) {
  const current = new Map(fresh.accounts.map((account) => [account.investorId, account]));
  return seen.map((account) =>
    essence(current.get(account.investorId) ?? {}) === essence(account)
      ? { account: current.get(account.investorId), key: newId(), state: 'QUEUED' }
      : { account, state: 'CHANGED', reason: 'The account changed in the ledger after you saw it. Compare it again.' },
  );
}

/** Sends the writes, and waits for the books' answers. It changes them in place, and then calls `changed`. */
export async function sendAll(writes, since, changed) {
  const answers = [];
  for (const write of writes) Object.assign(write, { state: 'QUEUED', reason: null });
  for (let start = 0; start < writes.length; start += BATCH) {
    const batch = writes.slice(start, start + BATCH);
    const queue = batch.values();
    async function work() {
      for (const write of queue) {
        Object.assign(write, await send(write));
        changed();
      }
    }
    await Promise.all(Array.from({ length: AT_ONCE }, work));
    answers.push(
      awaitAnswers(
        batch.filter((write) => write.state === 'SENT'),
        since,
        changed,
      ),
    );
  }
  await Promise.all(answers);
}

async function send({ account, key }) {
  try {
    await request(path`subscriptions/${account.investorId}`, {
      method: 'PUT',
      body: account.subscription,
      idempotencyKey: key,
      signal: AbortSignal.timeout(PATIENCE_MS),
    });
    return { state: 'SENT' };
  } catch (error) {
    const refused = error.status >= 400 && error.status < 500;
    return refused
      ? { state: 'FAILED', reason: error.message }
      : { state: 'UNANSWERED', reason: `${error.message} The account may have arrived.` };
  }
}

/** An acceptance counts once it is seen twice, since a fill can raise the account's version just ahead of a rejection. */
async function awaitAnswers(sent, since, changed) {
  const deadline = Date.now() + PATIENCE_MS;
  const seenAccepted = new Set();
  let open = sent;
  let failure = '';
  while (open.length > 0 && Date.now() < deadline) {
    await pause(500);
    const accounts = open.map(({ account }) => ({ investorId: account.investorId, accountVersion: account.ledger?.accountVersion }));
    try {
      const { items } = await json('imports/outcomes', {
        method: 'POST',
        body: { since, accounts },
        signal: AbortSignal.timeout(PATIENCE_MS),
      });
      for (const [index, { outcome, reason }] of items.entries()) {
        const write = open[index];
        if (outcome === 'ACCEPTED' && !seenAccepted.has(write)) seenAccepted.add(write);
        else if (outcome !== 'PENDING') Object.assign(write, { state: outcome, reason });
      }
      failure = '';
    } catch (error) {
      failure = error.message;
    }
    open = open.filter((write) => write.state === 'SENT');
    changed();
  }
  for (const write of open) Object.assign(write, { state: 'UNANSWERED', reason: `It was sent, and may still be accepted. ${failure}` });
  changed();
}
