$schema: https://json-schema.org/draft/2020-12/schema
title: Page of orders
type: object
required: [items, total]
properties:
  items: { type: array, items: { $ref: '#/$defs/order' } }
  total: { $ref: 'common.json#/$defs/count' }
  next: { $ref: 'common.json#/$defs/next' }
$defs:
  state: { enum: [OPEN, FILLED, ENDED], description: ENDED means that less than all of it was filled. }
  order:
    description: The order as it is on its topic, and what has become of it.
    type: object
    required: [orderId, investorId, marketId, sequence, symbol, side, shares, referencePrice, timestamp, state, filledShares]
    properties:
      orderId: { $ref: 'order.json#/properties/orderId' }
      investorId: { $ref: 'order.json#/properties/investorId' }
      marketId: { $ref: 'order.json#/properties/marketId' }
      sequence: { $ref: 'order.json#/properties/sequence' }
      symbol: { $ref: 'order.json#/properties/symbol' }
      side: { $ref: 'order.json#/properties/side' }
      shares: { $ref: 'order.json#/properties/shares' }
      referencePrice: { $ref: 'order.json#/properties/referencePrice' }
      currency: { $ref: 'order.json#/properties/currency' }
      timestamp: { $ref: 'order.json#/properties/timestamp' }
      taxLots: { $ref: 'order.json#/properties/taxLots' }
      state: { $ref: '#/$defs/state' }
      filledShares: { $ref: 'common.json#/$defs/nonNegative', description: 'The sum of its booked fills, which can change after it has ended.' }
      endedAt: { $ref: 'common.json#/$defs/instant', description: Left out while it is open. }
      reason: { type: string, description: That of its ORDER_END. }
