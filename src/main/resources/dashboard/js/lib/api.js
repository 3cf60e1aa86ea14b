import { send } from './http.js';
import { renewToken } from './oidc.js';
import { session } from './session.js';

/** A template tag that URL-encodes its values: path`allocations/${id}`. */
export function path(parts, ...values) {
  return String.raw(parts, ...values.map(encodeURIComponent));
}

/** Adds the parameters that have a value: withQuery('orders', {state: 'OPEN', side: ''}) is "orders?state=OPEN". */
export function withQuery(route, parameters) {
  const query = new URLSearchParams(Object.entries(parameters).filter(([, value]) => value != null && value !== '')).toString();
  return query ? `${route}?${query}` : route;
}

/** A random id for a write. crypto.randomUUID() needs HTTPS, which a desk's own network may lack. */
export const newId = () => crypto.getRandomValues(new BigUint64Array(2)).reduce((id, part) => id + part.toString(36), '');

/** Calls the API, with a renewed token if the first has expired. The route is relative to /api/v1. */
export async function request(route, options, mayRetry = true) {
  const token = session.token();
  try {
    return await send(`api/v1/${route}`, { ...options, token });
  } catch (error) {
    if (error.status !== 401) throw error;
    if (mayRetry && session.token() === token) await renewToken();
    if (session.token() === token) dispatchEvent(new Event('unauthorized'));
    else if (mayRetry) return request(route, options, false);
    throw error;
  }
}

export async function json(route, options) {
  return (await request(route, options)).json();
}

export async function schema(name, options) {
  return (await send(`schemas/${name}.json`, options)).json();
}

/** Like json(), but gives null for a 404. */
export function optional(route, options) {
  return json(route, options).catch((error) => (error.status === 404 ? null : Promise.reject(error)));
}

export async function download(route, name) {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(await (await request(route)).blob());
  link.download = name;
  link.click();
  URL.revokeObjectURL(link.href);
}
