import { watchConnection } from './connection.js';
import { investorPage } from './investor/page.js';
import { session } from './lib/api.js';
import { currentRoute } from './lib/routes.js';
import { overviewPage } from './overview/page.js';
import { signInPage } from './sign-in.js';
import { installTheme } from './theme.js';
import { whatIfPage } from './what-if/page.js';

const PAGES = { overview: overviewPage, investor: investorPage, whatIf: whatIfPage };
const main = document.getElementById('page');
const signOut = document.getElementById('sign-out');
let shown = new AbortController();
let signingIn = false;

/** Aborts the current page's requests and polling. */
function leave() {
  shown.abort();
  shown = new AbortController();
}

function show() {
  leave();
  signingIn = false;
  signOut.hidden = !session.signedIn();
  const route = currentRoute();
  document.title = `${route.id ?? 'Overview'} · Rebalancer`;
  const context = { ...route, signal: shown.signal };
  main.replaceChildren(PAGES[route.page]({ ...context, onOverview: watchConnection(context) }));
}

addEventListener('unauthorized', () => {
  if (signingIn) return;
  leave();
  signingIn = true;
  signOut.hidden = true;
  main.replaceChildren(signInPage({ refused: session.signedIn(), done: show }));
  session.signOut();
  main.querySelector('input').focus();
});

addEventListener('hashchange', () => {
  show();
  main.focus();
  scrollTo(0, 0);
});

signOut.onclick = () => {
  session.signOut();
  show();
};
document.getElementById('skip').onclick = () => main.focus();
installTheme(document.getElementById('theme'));
show();
