$schema: https://json-schema.org/draft/2020-12/schema
title: Price event
description: 'A tick with one price, or a snapshot of several prices that take effect together. Unknown fields are ignored.'
type: object
properties:
  timestamp: { $ref: 'common.json#/$defs/timestamp' }
  currency: { type: string, description: 'A market refuses the price of an asset that it quotes in another currency. An exchange rate, such as EUR/USD, is taken in any.' }
  confirmed: { type: boolean, description: Accept the price however far it jumps. }
oneOf:
  - title: Tick
    required: [symbol, price]
    dependentRequired: { split: [timestamp] }
    properties:
      symbol: { $ref: 'common.json#/$defs/name' }
      price: { $ref: 'common.json#/$defs/positive' }
      split: { $ref: 'common.json#/$defs/positive', description: 'The ratio of a stock split, so 4 means that each share became 4. The price is the one after the split.' }
  - title: Snapshot
    required: [prices]
    properties:
      prices: { type: object, minProperties: 1, additionalProperties: { $ref: 'common.json#/$defs/positive' } }
