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
  capital: { type: number, description: 'Cash plus holdings at market value, less the reserve.' }
  fees: { $ref: 'common.json#/$defs/nonNegative' }
  taxes: { $ref: 'common.json#/$defs/nonNegative' }
  realisedGain: { type: number, description: 'With gainsTax: the sales'' net gain, without washed losses.' }
  gainsTax: { type: number, description: 'With gainsTax: what the sales will owe, or below 0 their credit. It is not paid from cash, and is not in taxes.' }
  cash: { type: number, description: 'The cash that is left after the trades and their fees and taxes, beside the reserve.' }
  expectedReturn: { type: number, description: The expected return as a fraction of capital. Left out if the market lacks expected returns. }
  variance: { $ref: 'common.json#/$defs/nonNegative', description: In money squared. With a benchmark it is the tracking variance. }
  volatility: { $ref: 'common.json#/$defs/nonNegative', description: The square root of the variance as a fraction of capital. }
  loss: { type: number, description: 'With an objective: what the solver minimises, in money. It may be negative.' }
  lossIfHeld: { type: number, description: 'With an objective: the loss without any trade, even if holding breaks a rule.' }
  explanation:
    description: 'With an objective: why it trades or holds. The amounts are money, and compare the allocation with holding.'
    type: object
    required: [reason, summary, forcedBy, riskGain, returnGain, feeCost, taxCost, benefit, requiredBenefit]
    properties:
      reason:
        description: >-
          FORCED trades because holding would break a rule. WORTHWHILE trades because that gains more than requiredBenefit.
          NOT_WORTHWHILE holds because no such trades were found.
        enum: [FORCED, WORTHWHILE, NOT_WORTHWHILE]
      summary: { type: string, description: 'The same in one sentence, for people.' }
      forcedBy: { type: array, items: { type: string }, description: The rules that holding would break. }
      riskGain: { type: number, description: The fall in the cost of risk. Negative if the trades add risk. }
      returnGain: { type: number, description: 'The rise in the expected return, times returnWeight.' }
      feeCost: { $ref: 'common.json#/$defs/nonNegative', description: The fees times feeWeight. }
      taxCost: { type: number, description: 'The taxes and the gains tax, times taxWeight. Negative for a credit.' }
      benefit: { type: number, description: riskGain + returnGain − feeCost − taxCost }
      requiredBenefit: { $ref: 'common.json#/$defs/nonNegative', description: 'minBenefit × capital: what trades that no rule forces must gain.' }
      maxBenefit: { type: number, description: 'Only for a hold: it is proved that no trades that keep the rules have a larger benefit.' }
  solver:
    type: object
    required: [method, lowerBound, warmStarted, nodes, millis]
    properties:
      method: { $ref: 'common.json#/$defs/method' }
      lowerBound: { type: number, description: 'A lower bound on the variance of every feasible allocation or, with an objective, on its loss.' }
      gap: { $ref: 'common.json#/$defs/nonNegative', description: '(variance − lowerBound) / variance or, with an objective, (loss − lowerBound) / capital.' }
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
        price: { $ref: 'common.json#/$defs/positive', description: In the market's currency. }
        localPrice: { $ref: 'common.json#/$defs/positive', description: 'In the asset''s currency, where that is not the market''s.' }
        value: { $ref: 'common.json#/$defs/nonNegative' }
        weight: { type: number }
  trades:
    description: 'The target positions less the holdings, sales first. They are not orders: policy.orders turns them into orders. With OFF, net them against your own fills and open orders.'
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
        taxLots:
          description: 'For a sale with gainsTax: what it takes from each tax lot, in the order of sale.'
          type: array
          items:
            type: object
            required: [shares, gain, term]
            properties:
              id: { $ref: 'common.json#/$defs/name' }
              acquired: { $ref: 'common.json#/$defs/date' }
              shares: { $ref: 'common.json#/$defs/positive' }
              gain: { type: number, description: 'Negative for a loss, and without disallowedLoss.' }
              term: { enum: [SHORT, LONG] }
              disallowedLoss: { $ref: 'common.json#/$defs/nonNegative', description: The loss that a wash sale takes away. }
  binding: { type: array, items: { type: string }, description: 'The binding rules, which leave no room for about one more lot.' }
  tolerated:
    description: 'The limits that the account misses within its tolerance, and that have moved. Left out if there are none.'
    type: array
    items:
      type: object
      required: [rule, limit, movedTo]
      properties:
        rule: { type: string, description: 'A path in the subscription, such as limits.maxWeight.' }
        symbol: { $ref: 'common.json#/$defs/name', description: Left out for a rule about the whole portfolio. }
        limit: { type: number, description: 'The subscription''s limit, as a fraction of capital.' }
        movedTo: { type: number, description: 'The limit that applied instead, which is where the account stands.' }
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
    then: { required: [capital, fees, taxes, cash, variance, volatility, solver] }
    else: { required: [diagnosis] }
