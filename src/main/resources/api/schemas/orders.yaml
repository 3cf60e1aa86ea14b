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
      orderId: { $ref: 'common.json#/$defs/name' }
      investorId: { $ref: 'common.json#/$defs/name' }
      marketId: { $ref: 'common.json#/$defs/name' }
      sequence: { $ref: 'common.json#/$defs/count' }
      symbol: { $ref: 'common.json#/$defs/name' }
      side: { $ref: 'common.json#/$defs/side' }
      shares: { $ref: 'common.json#/$defs/positive' }
      referencePrice: { $ref: 'common.json#/$defs/positive' }
      currency: { type: string }
      timestamp: { $ref: 'common.json#/$defs/instant' }
      taxLots: { $ref: 'allocation.json#/properties/trades/items/properties/taxLots' }
      state: { $ref: '#/$defs/state' }
      filledShares: { $ref: 'common.json#/$defs/nonNegative', description: 'The sum of its booked fills, which can change after it has ended.' }
      endedAt: { $ref: 'common.json#/$defs/instant', description: Left out while it is open. }
      reason: { type: string, description: That of its ORDER_END. }
