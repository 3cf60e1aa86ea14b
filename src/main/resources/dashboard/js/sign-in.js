import { showConnection } from './connection.js';
import { h, patch } from './lib/dom.js';
import { send } from './lib/http.js';
import { goToIssuer } from './lib/oidc.js';
import { session } from './lib/session.js';

/** Offers each way to sign in that the service has. `problem` says why the last one failed or ended. */
export function signInPage({ problem, done }) {
  showConnection('signedOut');
  const alert = h('div');
  const report = (text) => patch(alert, text && h('p.toned', { tone: 'error', role: 'alert' }, text));
  const page = h('section.card.stack.sign-in', h('h1', 'Sign in'), alert);
  report(problem);
  send('sign-in').then((response) => response.json()).then(({ oidc, token }) => {
    const onclick = () => goToIssuer().catch((error) => report(error.message));
    if (oidc) page.append(h('button.primary', { onclick }, 'Sign in with your organisation'));
    if (token) page.append(tokenForm({ primary: !oidc, done }));
    page.querySelector('button, input')?.focus();
  }).catch((error) => report(`${error.message} Reload the page to try again.`));
  return page;
}

function tokenForm({ primary, done }) {
  const token = h('input', { type: 'password', name: 'token', required: true, pattern: '[ -~]+', autocomplete: 'current-password' });
  const onsubmit = (event) => {
    event.preventDefault();
    session.signIn(token.value.trim());
    done();
  };
  return h('form.stack', { onsubmit },
    h('p.muted', `${primary ? 'Enter' : 'Or enter'} the API token that this service was started with. It is kept in this tab only.`),
    h('label', h('span', 'API token'), token),
    primary ? h('button.primary', 'Sign in') : h('button', 'Use the token'));
}
