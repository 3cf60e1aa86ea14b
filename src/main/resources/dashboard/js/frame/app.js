import { useJson } from '../lib/data.js';
import { html, useLayoutEffect, useState } from '../lib/preact.js';
import { session } from '../lib/session.js';
import { EmptyState, Loading } from '../ui/index.js';
import { Connection } from './connection.js';
import { Frame, Gate, SignOutButton } from './frame.js';
import { SignInPage } from './sign-in.js';

/** Shows the sign-in page whenever the service wants a token, and otherwise the desk. */
export function App({ signInProblem }) {
  const [signIn, setSignIn] = useState(signInProblem ? { problem: signInProblem } : null);

  function askToSignIn(problem) {
    session.signOut();
    setSignIn((asked) => asked ?? { problem });
  }

  function signOut() {
    const url = session.issued()?.signOutUrl;
    askToSignIn();
    if (url) location.assign(url);
  }

  useLayoutEffect(() => {
    const ask = () => askToSignIn(session.issued() ? 'Your session has ended.' : session.token() && 'That token was not accepted.');
    addEventListener('unauthorized', ask);
    return () => removeEventListener('unauthorized', ask);
  }, []);

  return signIn
    ? html`<${Gate}><${SignInPage} problem=${signIn.problem} onDone=${() => setSignIn(null)} /><//>`
    : html`<${Identify} onSignOut=${signOut} />`;
}

/** Asks who the user is until the service says, since the pages depend on the role. */
function Identify({ onSignOut }) {
  const { data, error } = useJson(session.user ? null : 'me', { every: 1000 });
  session.user ??= data;
  if (session.user) return html`<${Connection}><${Frame} onSignOut=${onSignOut} /><//>`;
  return html`<${Gate}>
    ${
      error?.status === 403
        ? html`<${EmptyState} title="No access" text=${error.message}><${SignOutButton} onClick=${onSignOut} /><//>`
        : html`<${Loading} text=${error?.message} />`
    }
  <//>`;
}
