/** An error response (RFC 9457 problem details). The status is 0 if the service did not answer. */
export class ApiError extends Error {
  constructor(status, { detail, field }) {
    super(detail);
    this.status = status;
    this.field = field;
  }
}

/** Sends one request to the service. Any answer but a success is an ApiError. */
export async function send(url, { method = 'GET', body, signal, token, idempotencyKey } = {}) {
  const headers = body ? { 'Content-Type': 'application/json' } : {};
  if (token) headers.Authorization = `Bearer ${token}`;
  if (idempotencyKey) headers['Idempotency-Key'] = idempotencyKey;
  let response;
  try {
    response = await fetch(url, { method, headers, signal, body: JSON.stringify(body) });
  } catch {
    throw new ApiError(0, { detail: 'The service did not answer.' });
  }
  if (response.ok) return response;
  const fallback = { detail: `The service answered ${response.status}.` };
  throw new ApiError(response.status, await response.json().catch(() => fallback));
}
