import { showOutage, watchConnection } from './connection.js';
import { investorPage } from './investor/page.js';
import { json } from './lib/api.js';
import { poll } from './lib/live.js';
import { returnFromIssuer } from './lib/oidc.js';
import { loading, state } from './lib/parts.js';
import { currentRoute } from './lib/routes.js';
import { session } from './lib/session.js';
import { overviewPage } from './overview/page.js';
import { signInPage } from './sign-in.js';
import { installTheme } from './theme.js';
import { whatIfPage } from './what-if/page.js';

const PAGES = { overview: overviewPage, investor: investorPage, whatIf: whatIfPage };
const main = document.getElementById('page');
const signOut = document.getElementById('sign-out');
let shown = new AbortController();
let signingIn = false;

/** Aborts the current page's requests and polling, and brings the header up to date. */
function leave() {
  shown.abort();
  shown = new AbortController();
  signOut.hidden = !session.token();
  const user = session.token() && session.user;
  const text = user ? `${user.role} · ${user.name}` : '';
  Object.assign(document.getElementById('user'), { hidden: !user, textContent: text, title: text });
}

function show() {
  leave();
  signingIn = false;
  if (!session.user) return identify();
  const route = currentRoute();
  document.title = `${route.id ?? 'Overview'} · Rebalancer`;
  const context = { ...route, signal: shown.signal };
  main.replaceChildren(PAGES[route.page]({ ...context, onOverview: watchConnection(context) }));
}

/** Asks who the user is until the service says, since the pages depend on the role. */
function identify() {
  main.replaceChildren(loading());
  poll({
    async load(signal) {
      session.user = await json('me', { signal });
      show();
    },
    fail(error) {
      if (error.status === 403) leave();
      else showOutage(error);
      main.replaceChildren(error.status === 403 ? state('No access', error.message) : loading(error.message));
    },
    every: 1000,
    signal: shown.signal,
  });
}

function askToSignIn(problem) {
  session.signOut();
  leave();
  signingIn = true;
  main.replaceChildren(signInPage({ problem, done: show }));
}

addEventListener('unauthorized', () => {
  if (signingIn) return;
  if (session.issued()) askToSignIn('Your session has ended.');
  else askToSignIn(session.token() && 'That token was not accepted.');
});

addEventListener('hashchange', () => {
  show();
  main.focus();
  scrollTo(0, 0);
});

signOut.onclick = () => {
  const url = session.issued()?.signOutUrl;
  askToSignIn();
  if (url) location.assign(url);
};
document.getElementById('skip').onclick = () => main.focus();
installTheme(document.getElementById('theme'));
returnFromIssuer().then(show, (error) => (session.token() ? show() : askToSignIn(error.message)));
