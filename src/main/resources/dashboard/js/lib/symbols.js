import { json, path } from './api.js';
import { useData } from './data.js';

/** The symbols of these markets, as a Set. They come from the prices, since a market's own document may hold a large matrix. */
export function useSymbols(markets) {
  const { data } = useData(
    async (signal) => {
      const symbolsOf = async ({ marketId, assets }) =>
        (await json(path`markets/${marketId}/prices`, { signal })).items.slice(0, assets).map((quote) => quote.symbol);
      return new Set((await Promise.all(markets.map(symbolsOf))).flat());
    },
    [JSON.stringify(markets.map(({ marketId, assets }) => [marketId, assets]))],
  );
  return data;
}
