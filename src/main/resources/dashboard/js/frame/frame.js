import { html, useErrorBoundary, useLayoutEffect, useRef } from '../lib/preact.js';
import { useRoute } from '../lib/router.js';
import { may, session } from '../lib/session.js';
import { SECTIONS } from '../pages.js';
import { Button, ConfirmDialog, EmptyState, Failure, Icon, PageHeading } from '../ui/index.js';
import { ConnectionLabel, OutageBanner } from './connection.js';
import { AccountSearch } from './search.js';
import { ThemeButton } from './theme.js';

const Brand = () =>
  html`<a class="brand" href="#/"><img src="dashboard/logo.svg" alt="" width="26" height="26" /><span>Rebalancer</span></a>`;
const allowed = ({ role = 'reader' }) => may(role);

export const SignOutButton = ({ onClick, kind }) => session.token() && html`<${Button} kind=${kind} onClick=${onClick}>Sign out<//>`;

/** What surrounds a page before the user is known. */
export function Gate({ children }) {
  return html`<div class="gate"><header class="row spread"><${Brand} /><${ThemeButton} /></header><main>${children}</main></div>`;
}

export function Frame({ onSignOut }) {
  const { route, leaving } = useRoute();
  const main = useRef();
  const shown = useRef(route);
  // A new page takes the focus, so that the keyboard and a screen reader start there. A new tab or filter leaves it alone.
  useLayoutEffect(() => {
    const samePage = shown.current.section === route.section && shown.current.id === route.id;
    shown.current = route;
    if (samePage && document.activeElement !== document.body) return;
    main.current.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, [route.address]);
  const user = `${session.user.role} · ${session.user.name}`;

  return html`<div class="frame">
    <button id="skip" type="button" class="skip" onClick=${() => main.current.focus()}>Skip to content</button>
    <div class="rail">
      <${Brand} />
      <nav aria-label="Main">
        ${SECTIONS.filter(allowed).map(
          ({ section, title, icon }) => html`
          <a href=${`#/${section}`} aria-current=${section === route.section ? 'page' : undefined}><${Icon} name=${icon} />${title}</a>`,
        )}
      </nav>
      <a class="reference wide-only" href="openapi.json">API reference</a>
    </div>
    <header class="bar">
      <${AccountSearch} />
      <${ConnectionLabel} />
      ${session.token() && html`<span id="user" class="user wide-only" title=${user}>${user}</span>`}
      <${SignOutButton} kind="quiet" onClick=${onSignOut} />
      <${ThemeButton} />
    </header>
    <div class="content">
      <${OutageBanner} />
      <main id="page" class="stack" tabindex="-1" ref=${main}><${CurrentPage} key=${`${route.section}/${route.id}`} ...${route} /></main>
    </div>
    ${leaving && html`<${ConfirmDialog} title="Leave this page?" confirm="Leave" kind="danger" onConfirm=${leaving.leave} onClose=${leaving.stay}><p>${leaving.warning}</p><//>`}
  </div>`;
}

function CurrentPage({ section, id, tab, query }) {
  const [error] = useErrorBoundary((error) => reportError(error));
  if (error) return html`<${Failure} title="This page could not be shown" error=${error} />`;
  const entry = SECTIONS.find((entry) => entry.section === section);
  const Page = id ? entry?.detail : entry?.page;
  if (!Page) return html`<${DeadEnd} title="No such page" text="The address may be mistyped." />`;
  if (!allowed(entry)) return html`<${DeadEnd} title="No access" text=${`${entry.title} needs the role ${entry.role}.`} />`;
  return html`<${Page} id=${id} tab=${tab} query=${query} />`;
}

function DeadEnd({ title, text }) {
  return html`<${PageHeading} title=${title} /><div class="card"><${EmptyState} text=${text}><a class="button" href="#/">Go to Today</a><//></div>`;
}
