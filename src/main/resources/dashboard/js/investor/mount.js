import { html, useLayoutEffect, useRef } from '../lib/preact.js';
import { whatIfPage } from '../what-if/page.js';
import { investorPage } from './page.js';

/** Shows the pages that build their own elements. */
export function AccountPage({ id, tab, query }) {
  const host = useRef();
  useLayoutEffect(() => {
    const stop = new AbortController();
    const page = tab === 'what-if' ? whatIfPage : investorPage;
    host.current.replaceChildren(page({ id, query: new URLSearchParams(query), signal: stop.signal }));
    return () => stop.abort();
  }, [tab, query]);
  return html`<div ref=${host} />`;
}
