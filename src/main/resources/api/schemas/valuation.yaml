$schema: https://json-schema.org/draft/2020-12/schema
title: Valuation
description: >-
  One version of an account at one set of prices, in the market's currency. The target is the benchmark, so an account without
  one has no target and no drift. A figure that cannot be worked out is left out.
type: object
required: [investorId, marketId, accountVersion, date, cash, reserve, holdings]
properties:
  investorId: { $ref: 'common.json#/$defs/name' }
  marketId: { $ref: 'common.json#/$defs/name' }
  currency: { type: string }
  accountVersion: { $ref: 'common.json#/$defs/count' }
  lastActivityId: { type: string }
  asOf: { $ref: 'common.json#/$defs/instant', description: The time of the market's newest good price. }
  date: { $ref: 'common.json#/$defs/date', description: "That time's date in the market, which decides the lots' terms." }
  value: { type: number, description: 'The cash and the holdings. Left out if a holding has no price, unless it is unlisted and the terms IGNORE that.' }
  cash: { type: number, description: With the reserve. }
  reserve: { $ref: 'common.json#/$defs/money' }
  capital: { type: number, description: The value less the reserve. Weights are fractions of it. }
  cashWeight: { type: number, description: Of the cash less the reserve. }
  cashTargetWeight: { type: number, description: What the benchmark leaves uninvested. }
  drift: { $ref: 'common.json#/$defs/nonNegative', description: The largest distance of a holding's weight from its target. }
  unrealisedGain: { type: number, description: Of the holdings that count in the value. }
  holdings:
    description: Those that are held or in the benchmark, by symbol.
    type: array
    items:
      type: object
      required: [symbol, shares, priceState]
      properties:
        symbol: { $ref: 'common.json#/$defs/name' }
        shares: { $ref: 'common.json#/$defs/nonNegative' }
        priceState:
          description: Of its price or, where that is good, of the rate that converts it. UNLISTED means that the market lacks it.
          enum: [GOOD, STALE, SUSPECT, MISSING, UNLISTED]
        price: { type: number, description: The last good price. }
        priceAsOf: { $ref: 'common.json#/$defs/instant' }
        localPrice: { type: number, description: "In the asset's currency, where that is not the market's." }
        localCurrency: { type: string }
        value: { type: number }
        weight: { type: number }
        targetWeight: { type: number }
        drift: { type: number, description: The weight less the target. }
        cost: { type: number, description: Of all its shares. }
        unrealisedGain: { type: number }
        taxLots:
          description: A holding without lots counts as one undated lot.
          type: array
          items:
            type: object
            required: [shares, term]
            properties:
              id: { type: string }
              shares: { $ref: 'common.json#/$defs/positive' }
              acquired: { $ref: 'common.json#/$defs/date' }
              term: { enum: [SHORT, LONG] }
              longTermFrom: { type: string, description: The date on which a short-term lot turns long-term. }
              cost: { type: number, description: "Of all its shares. With the relief AVERAGE, at the holding's mean." }
              value: { type: number }
              unrealisedGain: { type: number }
  terms: { $ref: subscription.json, description: 'The terms in force, with the reserve and yearToDate but no account. Left out while the account waits for its model.' }
  ownTerms: { $ref: subscription.json, description: "The same for a model's follower, with its modelId and only the terms that it states itself." }
  modelFault: { type: string, description: Why the model gives no terms. }
