export const sum = (rows, figure) => rows.reduce((total, row) => total + (figure(row) ?? 0), 0);

/** Whether the allocation has positions and figures. One that is infeasible or waiting has none. */
export const hasFigures = (allocation) => allocation.variance != null;

/** What the `volatility` of an allocation under these terms measures. */
export function riskName(terms, market) {
  if (!market.hasRiskModel) return 'Distance from target';
  return terms.benchmark ? 'Tracking error' : 'Volatility';
}
