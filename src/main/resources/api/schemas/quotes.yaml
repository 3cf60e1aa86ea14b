$schema: https://json-schema.org/draft/2020-12/schema
title: Quotes
type: object
required: [items, total]
properties:
  items:
    type: array
    items:
      type: object
      required: [marketId, symbol, state]
      properties:
        marketId: { type: string }
        symbol: { type: string, description: 'An asset, or after them an exchange rate such as EUR/USD.' }
        group: { type: string }
        state: { enum: [GOOD, STALE, SUSPECT, MISSING] }
        price: { type: number, description: The last good price. }
        timestamp: { $ref: 'common.json#/$defs/instant', description: The time of the last good price. }
        refusedPrice: { type: number, description: The price that jumped too far. }
        currency: { type: string, description: "The currency of these prices, where the asset states its own." }
        convertedPrice: { type: number, description: "For such an asset, the price in the market's currency. Left out while the rate is missing." }
  total: { $ref: 'common.json#/$defs/count' }
