export const investorLink = (id) => `#/investors/${encodeURIComponent(id)}`;

export function whatIfLink(id, remedy) {
  const query = remedy ? `?${new URLSearchParams({ parameter: remedy.parameter, value: remedy.value ?? '' })}` : '';
  return `${investorLink(id)}/what-if${query}`;
}

/** What the address asks for. Anything unknown is the overview. */
export function currentRoute() {
  const match = /^#\/investors\/([^/?]+)(\/what-if)?(?:\?(.*))?$/.exec(location.hash);
  try {
    if (match) return { page: match[2] ? 'whatIf' : 'investor', id: decodeURIComponent(match[1]), query: new URLSearchParams(match[3]) };
  } catch {
    // A broken escape names no investor.
  }
  return { page: 'overview' };
}
