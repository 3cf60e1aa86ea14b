$schema: https://json-schema.org/draft/2020-12/schema
title: Allocation
description: The answer for one investor. Each replaces the one before. Later releases may add fields.
type: object
required: [investorId, marketId, status, positions, trades, warnings]
properties:
  investorId: { $ref: 'common.json#/$defs/name' }
  marketId: { $ref: 'common.json#/$defs/name' }
  status: { $ref: 'common.json#/$defs/status' }
  sequence: { type: integer, minimum: 1, description: 'In the service: 1, 2, 3… per investor.' }
  asOf: { $ref: 'common.json#/$defs/instant', description: The time of the newest price used. }
  accountVersion: { $ref: 'common.json#/$defs/count', description: Which state of the account this answers. }
  lastActivityId: { type: [string, 'null'] }
  capital: { type: number, description: Cash plus holdings at market value. }
  fees: { $ref: 'common.json#/$defs/nonNegative' }
  taxes: { $ref: 'common.json#/$defs/nonNegative' }
  cash: { type: number, description: What is left after the trades and their charges. }
  expectedReturn: { type: number, description: A fraction of capital. }
  variance: { $ref: 'common.json#/$defs/nonNegative', description: The objective in currency squared. }
  volatility: { $ref: 'common.json#/$defs/nonNegative', description: The root of the variance as a fraction of capital. }
  solver:
    type: object
    required: [method, lowerBound, warmStarted, nodes, millis]
    properties:
      method: { $ref: 'common.json#/$defs/method' }
      lowerBound: { $ref: 'common.json#/$defs/nonNegative', description: No feasible allocation has less variance. }
      gap: { $ref: 'common.json#/$defs/fraction', description: (variance − lowerBound) / variance }
      warmStarted: { type: boolean }
      nodes: { $ref: 'common.json#/$defs/count' }
      millis: { $ref: 'common.json#/$defs/nonNegative' }
  positions:
    description: What to hold.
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
    description: The distance from the account to the positions, sales first. They are not orders; net them against open ones.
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
  binding: { type: array, items: { type: string }, description: The rules that the answer presses against. }
  diagnosis:
    type: object
    required: [message]
    properties:
      message: { type: string }
      remedies:
        description: Each alone makes the problem feasible.
        type: array
        items:
          type: object
          required: [parameter, value]
          properties:
            parameter: { type: string, description: A path in the subscription. }
            value: { type: [number, 'null'], description: Null means remove it. }
  warnings: { type: array, items: { type: string } }
allOf:
  - if: { properties: { status: { enum: [OPTIMAL, FEASIBLE] } } }
    then: { required: [capital, fees, taxes, cash, expectedReturn, variance, volatility, solver] }
    else: { required: [diagnosis] }
