$schema: https://json-schema.org/draft/2020-12/schema
title: Subscription
description: An investor's account and terms in one market. An update without cash changes the terms and keeps the account.
type: object
required: [marketId]
additionalProperties: false
anyOf: [{ required: [targetReturn] }, { required: [benchmark] }]
properties:
  investorId: { $ref: 'common.json#/$defs/name', description: Required unless the path of a request gives it. }
  marketId: { $ref: 'common.json#/$defs/name' }
  cash: { type: number, description: May be negative. }
  holdings:
    type: array
    items:
      type: object
      required: [symbol, shares]
      additionalProperties: false
      properties:
        symbol: { $ref: 'common.json#/$defs/name' }
        shares: { $ref: 'common.json#/$defs/nonNegative' }
        costBasis: { $ref: 'common.json#/$defs/nonNegative', description: 'Per share. Left out, it is fixed at the first good price.' }
  accountAsOf: { $ref: 'common.json#/$defs/timestamp' }
  targetReturn: { type: number, description: The least expected return as a fraction of capital. }
  fees: { type: array, items: { $ref: '#/$defs/charge' } }
  feeCap: { $ref: 'common.json#/$defs/fraction', description: The share of capital reserved for fees. Required where there are fee rules. }
  taxes: { type: array, items: { $ref: '#/$defs/charge' } }
  taxCap: { $ref: 'common.json#/$defs/fraction', description: The same for taxes. The two caps sum to less than 1. }
  benchmark:
    description: Weights by symbol. The variance of the difference from them is minimised.
    type: object
    additionalProperties: { $ref: 'common.json#/$defs/fraction' }
  limits:
    description: Fractions are of capital.
    type: object
    additionalProperties: false
    properties:
      maxWeight: { $ref: 'common.json#/$defs/fraction' }
      minWeight: { $ref: 'common.json#/$defs/fraction', description: A position is 0 or at least this. }
      maxPositions: { $ref: 'common.json#/$defs/count' }
      maxCash: { $ref: 'common.json#/$defs/fraction', description: The most that the riskless part may be. }
      maxTurnover: { $ref: 'common.json#/$defs/nonNegative', description: The most that buys and sells may sum to. }
      minTradeValue: { $ref: 'common.json#/$defs/nonNegative', description: A trade is 0 or at least this amount of money. }
      groups:
        type: object
        additionalProperties:
          type: object
          additionalProperties: false
          properties:
            min: { $ref: 'common.json#/$defs/fraction' }
            max: { $ref: 'common.json#/$defs/fraction' }
      exclude: { $ref: 'common.json#/$defs/names', description: Symbols of which no whole lot may be held. }
      locked: { $ref: 'common.json#/$defs/names', description: Symbols that may not be traded. }
  solver:
    type: object
    additionalProperties: false
    properties:
      method: { $ref: 'common.json#/$defs/method', default: AUTO }
      relativeGap: { $ref: 'common.json#/$defs/fraction', default: 0.0001 }
      timeLimitMs: { $ref: 'common.json#/$defs/positive' }
      nodeLimit: { $ref: 'common.json#/$defs/count' }
  policy:
    type: object
    additionalProperties: false
    properties:
      publish: { enum: [ON_CHANGE, ALWAYS], default: ON_CHANGE }
      driftBand: { $ref: 'common.json#/$defs/fraction', description: Hold while every position and the cash are this close to their target weights. }
      cooldownSeconds: { $ref: 'common.json#/$defs/nonNegative', default: 0, description: Hold for this long after a fill. }
$defs:
  charge:
    description: Prices one trade. The parts are summed, raised to min, then cut to maxRate times the value.
    type: object
    additionalProperties: false
    properties:
      side: { enum: [BUY, SELL, BOTH], default: BOTH }
      symbols: { $ref: 'common.json#/$defs/names', description: All by default. }
      perOrder: { $ref: 'common.json#/$defs/nonNegative' }
      perShare: { $ref: 'common.json#/$defs/nonNegative' }
      rate: { $ref: 'common.json#/$defs/fraction' }
      tiers:
        description: Marginal rates on the value, rising in upTo. The last has no upTo.
        type: array
        items:
          type: object
          required: [rate]
          additionalProperties: false
          properties:
            upTo: { $ref: 'common.json#/$defs/positive' }
            rate: { $ref: 'common.json#/$defs/fraction' }
      power:
        description: coefficient × size^exponent
        type: object
        required: [coefficient, exponent]
        additionalProperties: false
        properties:
          coefficient: { $ref: 'common.json#/$defs/nonNegative' }
          exponent: { type: number, minimum: 0, maximum: 10 }
          of: { enum: [LOTS, VALUE], default: LOTS }
      gainsRate: { $ref: 'common.json#/$defs/fraction', description: Of a sale's gain over the cost basis. }
      min: { $ref: 'common.json#/$defs/nonNegative' }
      maxRate: { $ref: 'common.json#/$defs/fraction' }
