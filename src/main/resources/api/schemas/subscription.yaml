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
  cash: { type: number, description: Negative for an overdraft. }
  holdings:
    type: array
    items:
      type: object
      required: [symbol, shares]
      additionalProperties: false
      properties:
        symbol: { $ref: 'common.json#/$defs/name' }
        shares: { $ref: 'common.json#/$defs/nonNegative' }
        costBasis: { $ref: 'common.json#/$defs/nonNegative', description: The cost of one share. The default is the first good price. }
  accountAsOf: { $ref: 'common.json#/$defs/timestamp' }
  targetReturn: { type: number, description: The minimum expected return as a fraction of capital. }
  fees: { type: array, items: { $ref: '#/$defs/charge' } }
  feeCap: { $ref: 'common.json#/$defs/fraction', description: The fraction of capital reserved for fees. Required if there are fee rules. }
  taxes: { type: array, items: { $ref: '#/$defs/charge' } }
  taxCap: { $ref: 'common.json#/$defs/fraction', description: The fraction of capital reserved for taxes. Required if there are tax rules. The two caps must sum to less than 1. }
  benchmark:
    description: 'The weights to track, by symbol. The solver then minimises the tracking variance.'
    type: object
    additionalProperties: { $ref: 'common.json#/$defs/fraction' }
  # The dashboard builds its limit fields from these properties, in this order.
  # The title is the label, and the $ref gives the unit.
  limits:
    description: The investor's mandate. Weights and turnover are fractions of capital.
    type: object
    additionalProperties: false
    properties:
      maxWeight: { title: Largest weight, $ref: 'common.json#/$defs/fraction', description: The maximum weight of each position. }
      minWeight: { title: Smallest weight, $ref: 'common.json#/$defs/fraction', description: The minimum weight of each position that is held. }
      maxPositions: { title: Most positions, $ref: 'common.json#/$defs/count', description: The maximum number of assets held. }
      maxCash: { title: Most cash, $ref: 'common.json#/$defs/fraction', description: 'The maximum weight of the riskless part, which is the budget left uninvested.' }
      maxTurnover: { title: Most turnover, $ref: 'common.json#/$defs/ratio', description: The maximum value of all purchases plus all sales. }
      minTradeValue: { title: Smallest trade, $ref: 'common.json#/$defs/money', description: The minimum value of each trade. }
      groups:
        title: Groups
        description: The minimum and maximum total weight of a group of assets, by group name.
        type: object
        additionalProperties:
          type: object
          additionalProperties: false
          properties:
            min: { $ref: 'common.json#/$defs/fraction' }
            max: { $ref: 'common.json#/$defs/fraction' }
      exclude: { title: Excluded symbols, $ref: 'common.json#/$defs/names', description: 'Symbols that are sold down to less than one lot, and not bought.' }
      locked: { title: Locked symbols, $ref: 'common.json#/$defs/names', description: Symbols that may not be traded. }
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
    description: 'A fee or tax rule for one trade. The parts are summed. The sum is raised to min, then capped at maxRate times the trade''s value.'
    type: object
    additionalProperties: false
    properties:
      side: { enum: [BUY, SELL, BOTH], default: BOTH }
      symbols: { $ref: 'common.json#/$defs/names', description: The symbols that the rule covers. The default is all. }
      perOrder: { $ref: 'common.json#/$defs/nonNegative' }
      perShare: { $ref: 'common.json#/$defs/nonNegative' }
      rate: { $ref: 'common.json#/$defs/fraction' }
      tiers:
        description: 'Marginal rates on the trade''s value, in ascending order of upTo. The last tier has no upTo.'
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
      gainsRate: { $ref: 'common.json#/$defs/fraction', description: The rate on what a sale gains over the cost basis. }
      min: { $ref: 'common.json#/$defs/nonNegative' }
      maxRate: { $ref: 'common.json#/$defs/fraction' }
