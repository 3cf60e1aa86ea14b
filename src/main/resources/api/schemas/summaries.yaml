$schema: https://json-schema.org/draft/2020-12/schema
title: Page of summaries
type: object
required: [items, total]
properties:
  items:
    type: array
    items:
      description: The headline figures of an allocation. Those that it lacks are left out.
      type: object
      required: [investorId, marketId, status, sequence]
      properties:
        investorId: { type: string }
        marketId: { type: string }
        status: { $ref: 'common.json#/$defs/status' }
        sequence: { type: integer }
        asOf: { $ref: 'common.json#/$defs/instant' }
        capital: { type: number }
        expectedReturn: { type: number }
        volatility: { type: number }
        gap: { type: number }
  total: { $ref: 'common.json#/$defs/count' }
  next: { $ref: 'common.json#/$defs/next' }
