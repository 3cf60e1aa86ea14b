$schema: https://json-schema.org/draft/2020-12/schema
title: Order
description: An instruction that can be sent to a broker as it stands.
type: object
required: [orderId, investorId, marketId, sequence, symbol, side, shares, referencePrice, timestamp]
properties:
  orderId: { type: string, pattern: '^[A-Za-z0-9]{1,20}$', description: 'Unique for ever. It can be a FIX ClOrdID.' }
  investorId: { $ref: 'common.json#/$defs/name' }
  marketId: { $ref: 'common.json#/$defs/name' }
  sequence: { type: integer, minimum: 1, description: That of its allocation. }
  symbol: { $ref: 'common.json#/$defs/name' }
  side: { $ref: 'common.json#/$defs/side' }
  shares: { $ref: 'common.json#/$defs/positive' }
  referencePrice: { $ref: 'common.json#/$defs/positive', description: "The price when it was sent, in the asset's currency. It is not a limit." }
  currency: { type: string, description: "The asset's, or else the market's. Absent if neither names one." }
  timestamp: { $ref: 'common.json#/$defs/instant', description: When it was sent. }
  taxLots: { $ref: 'allocation.json#/properties/trades/items/properties/taxLots' }
