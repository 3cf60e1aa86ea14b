import { useAction, useData } from '../lib/data.js';
import { send } from '../lib/http.js';
import { goToIssuer } from '../lib/oidc.js';
import { html, useLayoutEffect, useRef } from '../lib/preact.js';
import { session } from '../lib/session.js';
import { Button, Field, PageHeading } from '../ui/index.js';

/** Offers each way to sign in that the service has. `problem` says why the last one failed or ended. */
export function SignInPage({ problem, onDone }) {
  const ways = useData(async (signal) => (await send('sign-in', { signal })).json(), []);
  const issuer = useAction(goToIssuer);
  const page = useRef();
  useLayoutEffect(() => page.current.querySelector('button, input')?.focus(), [ways.data]);
  const { oidc, token } = ways.data ?? {};
  const alert = ways.error ? `${ways.error.message} Reload the page to try again.` : (issuer.error?.message ?? problem);
  return html`<section class="card stack sign-in" ref=${page}>
    <${PageHeading} title="Sign in" />
    ${alert && html`<p class="toned" data-tone="error" role="alert">${alert}</p>`}
    ${oidc && html`<${Button} kind="primary" onClick=${issuer.run}>Sign in with your organisation<//>`}
    ${token && html`<${TokenForm} alone=${!oidc} onDone=${onDone} />`}
  </section>`;
}

function TokenForm({ alone, onDone }) {
  function submit(event) {
    event.preventDefault();
    session.signIn(event.target.elements.token.value.trim());
    onDone();
  }
  return html`<form class="stack" onSubmit=${submit}>
    <p class="muted">${alone ? 'Enter' : 'Or enter'} the API token that this service was started with. It is kept in this tab only.</p>
    <${Field} label="API token" type="password" name="token" required pattern="[ -~]+" autocomplete="current-password" />
    <${Button} type="submit" kind=${alone && 'primary'}>${alone ? 'Sign in' : 'Use the token'}<//>
  </form>`;
}
