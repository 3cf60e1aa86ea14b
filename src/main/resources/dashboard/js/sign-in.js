import { showConnection } from './connection.js';
import { session } from './lib/api.js';
import { h } from './lib/dom.js';

export function signInPage({ refused, done }) {
  showConnection('signedOut');
  const token = h('input', { type: 'password', name: 'token', required: true, pattern: '[ -~]+', autocomplete: 'current-password' });
  const onsubmit = (event) => {
    event.preventDefault();
    session.signIn(token.value.trim());
    done();
  };
  return h('form.card.stack.sign-in', { onsubmit },
    h('h1', 'Sign in'),
    h('p.muted', 'Enter the API token that this service was started with. It is kept in this tab only.'),
    h('label', h('span', 'API token'), token),
    refused && h('p.toned', { tone: 'error', role: 'alert' }, 'That token was not accepted.'),
    h('button.primary', 'Sign in'));
}
