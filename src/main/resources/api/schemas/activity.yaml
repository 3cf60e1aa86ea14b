$schema: https://json-schema.org/draft/2020-12/schema
title: Activity
description: Something that happened to an account.
type: object
required: [activityId, investorId, type]
properties:
  activityId: { $ref: 'common.json#/$defs/name', description: A repeated one counts once. }
  investorId: { $ref: 'common.json#/$defs/name' }
  timestamp: { $ref: 'common.json#/$defs/timestamp' }
oneOf:
  - title: Fill
    required: [symbol, side, shares, price]
    properties:
      type: { const: FILL }
      symbol: { $ref: 'common.json#/$defs/name' }
      side: { $ref: 'common.json#/$defs/side' }
      shares: { $ref: 'common.json#/$defs/positive' }
      price: { $ref: 'common.json#/$defs/nonNegative', description: 0 for free shares or a write-off. }
      fee: { $ref: 'common.json#/$defs/nonNegative', default: 0 }
      tax: { $ref: 'common.json#/$defs/nonNegative', default: 0 }
  - title: Deposit or withdrawal
    required: [amount]
    properties:
      type: { const: CASH }
      amount: { type: number, description: Negative for a withdrawal. }
