$schema: https://json-schema.org/draft/2020-12/schema
title: Page of blocks
type: object
required: [items, total]
properties:
  items:
    type: array
    items:
      description: The sum of the selected orders on one side of one asset.
      type: object
      required: [marketId, symbol, side, orders, shares, filledShares, openShares, value]
      properties:
        marketId: { $ref: 'common.json#/$defs/name' }
        symbol: { $ref: 'common.json#/$defs/name' }
        side: { $ref: 'common.json#/$defs/side' }
        orders: { $ref: 'common.json#/$defs/count' }
        shares: { $ref: 'common.json#/$defs/positive' }
        filledShares: { $ref: 'common.json#/$defs/nonNegative' }
        openShares: { $ref: 'common.json#/$defs/nonNegative', description: What its open orders have yet to fill. }
        value: { $ref: 'common.json#/$defs/nonNegative', description: "All its shares at their orders' reference prices, in its currency." }
        currency: { type: string, description: "The asset's, or else the market's. Orders in two currencies are never summed." }
  total: { $ref: 'common.json#/$defs/count' }
  next: { $ref: 'common.json#/$defs/next' }
