export const investorLink = (id) => `#/investors/${encodeURIComponent(id)}`;

export function whatIfLink(id, remedy) {
  const query = remedy ? `?${new URLSearchParams({ parameter: remedy.parameter, value: remedy.value ?? '' })}` : '';
  return `${investorLink(id)}/what-if${query}`;
}

/** Parses the URL's fragment into a route. An unknown one gives the overview. */
export function currentRoute() {
  const match = /^#\/investors\/([^/?]+)(\/what-if)?(?:\?(.*))?$/.exec(location.hash);
  try {
    if (match) return { page: match[2] ? 'whatIf' : 'investor', id: decodeURIComponent(match[1]), query: new URLSearchParams(match[3]) };
  } catch {
    // A malformed percent-encoding falls through to the overview.
  }
  return { page: 'overview' };
}
