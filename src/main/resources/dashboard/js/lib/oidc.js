// The browser's half of the authorization code flow. The service makes the calls to the issuer.
import { send } from './http.js';
import { session } from './session.js';

const PENDING = 'rebalancer.pending';
const redirectUri = location.origin + location.pathname;
let renewal = null;

async function step(name, fields) {
  return (await send(`sign-in/${name}`, { method: 'POST', body: { redirectUri, ...fields } })).json();
}

export async function goToIssuer() {
  const { url, state, verifier } = await step('start');
  sessionStorage.setItem(PENDING, JSON.stringify({ state, verifier, page: location.hash }));
  location.assign(url);
}

/** If the issuer has just sent the browser back, finishes the sign-in, and restores the page that was asked for. */
export async function returnFromIssuer() {
  const answer = new URLSearchParams(location.search);
  if (!answer.has('code') && !answer.has('error')) return;
  const pending = JSON.parse(sessionStorage.getItem(PENDING));
  sessionStorage.removeItem(PENDING);
  history.replaceState(null, '', redirectUri + (pending?.page ?? ''));
  if (!pending || pending.state !== answer.get('state')) throw new Error('That sign-in was not started in this tab.');
  if (answer.has('error')) throw new Error(`The issuer refused the sign-in: ${answer.get('error_description') ?? answer.get('error')}`);
  const { token, ...issued } = await step('finish', { code: answer.get('code'), verifier: pending.verifier });
  session.signIn(token, issued);
}

/** Replaces the token, if the issuer agrees. Callers share one call, since a refresh token may work only once. */
export function renewToken() {
  renewal ??= renew().finally(() => (renewal = null));
  return renewal;
}

async function renew() {
  const before = session.issued();
  if (!before?.refreshToken) return;
  try {
    const { token, ...issued } = await step('renew', { refreshToken: before.refreshToken });
    // The user may have signed out meanwhile.
    if (session.issued()) session.signIn(token, { ...before, ...issued });
  } catch (error) {
    // Only a refusal ends the session. An outage does not.
    if (error.status !== 403) throw error;
  }
}
