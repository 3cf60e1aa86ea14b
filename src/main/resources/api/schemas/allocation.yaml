$schema: https://json-schema.org/draft/2020-12/schema
title: Allocation
description: The target positions and trades for one investor. Each allocation replaces the one before. Later releases may add fields.
type: object
required: [investorId, marketId, status, positions, trades, warnings]
properties:
  investorId: { $ref: 'common.json#/$defs/name' }
  marketId: { $ref: 'common.json#/$defs/name' }
  status: { $ref: 'common.json#/$defs/status' }
  sequence: { type: integer, minimum: 1, description: 'In the service: 1, 2, 3… per investor.' }
  asOf: { $ref: 'common.json#/$defs/instant', description: The time of the newest price used. }
  accountVersion: { $ref: 'common.json#/$defs/count', description: The version of the account that this was computed from. }
  lastActivityId: { type: [string, 'null'] }
  capital: { type: number, description: Cash plus holdings at market value. }
  fees: { $ref: 'common.json#/$defs/nonNegative' }
  taxes: { $ref: 'common.json#/$defs/nonNegative' }
  cash: { type: number, description: The cash that is left after the trades and their fees and taxes. }
  expectedReturn: { type: number, description: The expected return as a fraction of capital. }
  variance: { $ref: 'common.json#/$defs/nonNegative', description: The objective in money squared. With a benchmark it is the tracking variance. }
  volatility: { $ref: 'common.json#/$defs/nonNegative', description: The square root of the variance as a fraction of capital. }
  solver:
    type: object
    required: [method, lowerBound, warmStarted, nodes, millis]
    properties:
      method: { $ref: 'common.json#/$defs/method' }
      lowerBound: { $ref: 'common.json#/$defs/nonNegative', description: A lower bound on the variance of every feasible allocation. }
      gap: { $ref: 'common.json#/$defs/fraction', description: (variance − lowerBound) / variance }
      warmStarted: { type: boolean }
      nodes: { $ref: 'common.json#/$defs/count' }
      millis: { $ref: 'common.json#/$defs/nonNegative' }
  positions:
    description: The target holdings.
    type: array
    items:
      type: object
      required: [symbol, lots, shares, price, value, weight]
      properties:
        symbol: { $ref: 'common.json#/$defs/name' }
        lots: { $ref: 'common.json#/$defs/positive' }
        shares: { $ref: 'common.json#/$defs/positive' }
        price: { $ref: 'common.json#/$defs/positive' }
        value: { $ref: 'common.json#/$defs/nonNegative' }
        weight: { type: number }
  trades:
    description: 'The target positions less the holdings, sales first. They are not orders, so net them against the orders that are still open.'
    type: array
    items:
      type: object
      required: [symbol, side, lots, shares, value, fee, tax]
      properties:
        symbol: { $ref: 'common.json#/$defs/name' }
        side: { $ref: 'common.json#/$defs/side' }
        lots: { $ref: 'common.json#/$defs/positive' }
        shares: { $ref: 'common.json#/$defs/positive' }
        value: { $ref: 'common.json#/$defs/nonNegative' }
        fee: { $ref: 'common.json#/$defs/nonNegative' }
        tax: { $ref: 'common.json#/$defs/nonNegative' }
  binding: { type: array, items: { type: string }, description: 'The binding rules, which leave no room for about one more lot.' }
  diagnosis:
    type: object
    required: [message]
    properties:
      message: { type: string }
      remedies:
        description: Single changes to the subscription. Any one of them makes the problem feasible.
        type: array
        items:
          type: object
          required: [parameter, value]
          properties:
            parameter: { type: string, description: 'A path in the subscription, such as limits.maxWeight.' }
            value: { type: [number, 'null'], description: 'The new value, or null to remove the parameter.' }
  warnings: { type: array, items: { type: string } }
allOf:
  - if: { properties: { status: { enum: [OPTIMAL, FEASIBLE] } } }
    then: { required: [capital, fees, taxes, cash, expectedReturn, variance, volatility, solver] }
    else: { required: [diagnosis] }
