import { useJson } from '../lib/data.js';
import { useOverview } from '../lib/overview.js';
import { html } from '../lib/preact.js';
import { Select } from './fields.js';

export function MarketFilter(props) {
  const markets = useOverview().data?.markets ?? [];
  return html`<${Select} label="Market" name="marketId" options=${[['', 'All markets'], ...markets.map((market) => market.marketId)]} ...${props} />`;
}

export function ModelFilter(props) {
  const models = useJson('models').data?.items ?? [];
  return html`<${Select} label="Model" name="modelId" options=${[['', 'All models'], ...models.map((model) => model.modelId)]} ...${props} />`;
}
