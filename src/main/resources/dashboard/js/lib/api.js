// The API token is kept until the tab closes, and is sent only in the Authorization header.
const TOKEN = 'rebalancer.token';

export const session = {
  signedIn: () => sessionStorage.getItem(TOKEN) !== null,
  signIn: (token) => sessionStorage.setItem(TOKEN, token),
  signOut: () => sessionStorage.removeItem(TOKEN),
};

/** An error response (RFC 9457 problem details). The status is 0 if the service did not answer. */
export class ApiError extends Error {
  constructor(status, { detail, field }) {
    super(detail);
    this.status = status;
    this.field = field;
  }
}

/** A template tag that URL-encodes its values: path`allocations/${id}`. */
export function path(parts, ...values) {
  return String.raw(parts, ...values.map(encodeURIComponent));
}

/** Calls the API. The route is relative to /api/v1. */
export const request = (route, options) => send(`api/v1/${route}`, options);

async function send(url, { method = 'GET', body, signal } = {}) {
  const headers = body ? { 'Content-Type': 'application/json' } : {};
  if (session.signedIn()) headers.Authorization = `Bearer ${sessionStorage.getItem(TOKEN)}`;
  let response;
  try {
    response = await fetch(url, { method, headers, signal, body: JSON.stringify(body) });
  } catch {
    throw new ApiError(0, { detail: 'The service did not answer.' });
  }
  if (response.ok) return response;
  if (response.status === 401) dispatchEvent(new Event('unauthorized'));
  const fallback = { detail: `The service answered ${response.status}.` };
  throw new ApiError(response.status, await response.json().catch(() => fallback));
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
