import { withQuery } from './api.js';
import { useJson } from './data.js';
import { setQuery } from './router.js';

/**
 * A list that the service filters, sorts and pages, with that state in the page's address.
 * `defaults` names each parameter that the address may set, and must have the `limit`.
 * Returns what useData does, with the `parameters` in force, `change` to set some, `bind(name)` for the props of
 * a parameter's field, and the props of a Pager.
 */
export function useListing(route, query, defaults, { every = 3000 } = {}) {
  const parameters = Object.fromEntries(Object.entries(defaults).map(([name, value]) => [name, query[name] ?? value]));
  const { limit } = defaults;
  const offset = Math.max(0, Number.parseInt(query.offset, 10) || 0);
  const result = useJson(withQuery(route, { ...parameters, limit, offset }), { every, keep: true });
  const change = (changes) => setQuery({ ...changes, offset: '' });
  return {
    ...result,
    parameters,
    change,
    bind: (name) => ({ value: parameters[name], onValue: (value) => change({ [name]: value }) }),
    pager: { offset, limit, total: result.data?.total ?? 0, onOffset: (next) => setQuery({ offset: next || '' }) },
  };
}
