import { path, withQuery } from './api.js';
import { leaveWarning } from './leave.js';
import { useLayoutEffect, useRef, useState } from './preact.js';

export const accountLink = (id, tab, query = {}) => withQuery(path`#/accounts/${id}` + (tab ? `/${tab}` : ''), query);
export const modelLink = (id) => path`#/models/${id}`;
export const marketLink = (id) => path`#/markets/${id}`;

function decode(segment) {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}

/** Reads an address of the form #/section/id/tab?query. Release 1 called the accounts "investors". */
function currentRoute() {
  const [, address, query] = /^#?\/?([^?]*)\??(.*)$/.exec(location.hash);
  const [section, id, tab] = address.split('/').map(decode);
  return {
    address,
    section: section === 'investors' ? 'accounts' : section,
    id: id || undefined,
    tab,
    query: Object.fromEntries(new URLSearchParams(query)),
  };
}

/** Returns the `route` to show. While a page that has a leave warning is kept, `leaving` is {warning, leave, stay}. */
export function useRoute() {
  const [route, setRoute] = useState(currentRoute);
  const [warning, setWarning] = useState();
  const shown = useRef(location.hash);
  function leave() {
    shown.current = location.hash;
    setWarning(undefined);
    setRoute(currentRoute());
  }
  function stay() {
    setWarning(undefined);
    if (location.hash !== shown.current) history.pushState(null, '', shown.current);
  }
  useLayoutEffect(() => {
    // Only the browser's own event is a move to another page. The other is setQuery's.
    const update = (event) => (event.isTrusted && leaveWarning() ? setWarning(leaveWarning()) : leave());
    addEventListener('hashchange', update);
    return () => removeEventListener('hashchange', update);
  }, []);
  return { route, leaving: warning && { warning, leave, stay } };
}

export function navigate(link) {
  location.hash = link;
}

/** Changes some of the address's parameters, with no new entry in the history. An empty value removes one. */
export function setQuery(changes) {
  const { address, query } = currentRoute();
  history.replaceState(null, '', withQuery(`#/${address}`, { ...query, ...changes }));
  dispatchEvent(new Event('hashchange'));
}
