$schema: https://json-schema.org/draft/2020-12/schema
title: Activity
description: Something that happened to an account, or to one of its orders.
type: object
required: [activityId, investorId, type]
properties:
  activityId: { $ref: 'common.json#/$defs/name', description: A repeated one counts once. }
  investorId: { $ref: 'common.json#/$defs/name' }
  timestamp: { $ref: 'common.json#/$defs/timestamp' }
  replaces: { $ref: 'common.json#/$defs/name', description: "The activityId of an activity in whose place this one counts, at that one's time unless it has a timestamp." }
oneOf:
  - title: Fill
    description: The price, the fee and the tax are in the asset's currency.
    required: [symbol, side, shares, price]
    properties:
      type: { const: FILL }
      symbol: { $ref: 'common.json#/$defs/name' }
      side: { $ref: 'common.json#/$defs/side' }
      shares: { $ref: 'common.json#/$defs/positive' }
      price: { $ref: 'common.json#/$defs/nonNegative', description: 0 for free shares or a write-off. }
      fee: { type: number, default: 0, description: Negative for a rebate. }
      tax: { $ref: 'common.json#/$defs/nonNegative', default: 0 }
      settledAmount: { type: number, description: "The signed change in cash, in the market's currency. It wins over the arithmetic." }
      exchangeRate: { $ref: 'common.json#/$defs/positive', description: "The market's currency for one whole unit of the asset's. A fill in another currency needs this or settledAmount." }
      taxLots:
        description: The lots that a sale takes, in the place of the account's relief. They add up to its shares.
        type: array
        items:
          required: [id, shares]
          properties:
            id: { $ref: 'common.json#/$defs/name' }
            shares: { $ref: 'common.json#/$defs/positive' }
      orderId: { description: "The id of the order that it fills. Any other value, of any type, is ignored." }
  - title: Deposit or withdrawal
    required: [amount]
    properties:
      type: { const: CASH }
      amount: { type: number, description: Negative for a withdrawal. }
  - title: Dividend
    required: [amount]
    properties:
      type: { const: DIVIDEND }
      symbol: { $ref: 'common.json#/$defs/name' }
      amount: { $ref: 'common.json#/$defs/money', description: Before tax. }
      tax: { $ref: 'common.json#/$defs/money', default: 0, description: What was withheld. }
  - title: Transfer of shares
    required: [symbol, shares]
    properties:
      type: { const: TRANSFER }
      symbol: { $ref: 'common.json#/$defs/name' }
      shares: { type: number, not: { const: 0 }, description: Negative for shares that move out. }
      costBasis: { $ref: 'common.json#/$defs/money', description: "Of one share, and required on the way in. On the way out, lots with this basis leave first." }
      acquired: { $ref: 'common.json#/$defs/date', description: "On the way out, lots of this date leave first." }
  - title: New ticker or merger
    required: [symbol, into]
    properties:
      type: { const: EXCHANGE }
      symbol: { $ref: 'common.json#/$defs/name' }
      into: { $ref: 'common.json#/$defs/name' }
      ratio: { $ref: 'common.json#/$defs/positive', default: 1, description: The new shares for each old one. }
  - title: Spin-off
    required: [symbol, into, ratio, basisShare]
    properties:
      type: { const: SPIN_OFF }
      symbol: { $ref: 'common.json#/$defs/name' }
      into: { $ref: 'common.json#/$defs/name' }
      ratio: { $ref: 'common.json#/$defs/positive', description: The new shares for each one that is held. }
      basisShare: { $ref: 'common.json#/$defs/fraction', description: The part of each lot's total basis that moves to them. }
  - title: Return of capital
    required: [symbol, perShare]
    properties:
      type: { const: RETURN_OF_CAPITAL }
      symbol: { $ref: 'common.json#/$defs/name' }
      perShare: { $ref: 'common.json#/$defs/money' }
  - title: Cancel
    required: [cancels]
    properties:
      type: { const: CANCEL }
      cancels: { $ref: 'common.json#/$defs/name', description: The activityId of an activity. The account is as if that had never been. }
  - title: End of an order
    description: The broker has cancelled, rejected or expired the rest of an order. It changes no account.
    required: [orderId, filledShares]
    properties:
      type: { const: ORDER_END }
      orderId: { $ref: 'common.json#/$defs/name' }
      filledShares: { $ref: 'common.json#/$defs/nonNegative', description: "All the shares that were filled, as in FIX's CumQty. The order ends once its booked fills add up to this." }
      reason: { type: string, description: It is cut after 1000 characters. }
