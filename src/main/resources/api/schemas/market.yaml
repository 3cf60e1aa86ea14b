$schema: https://json-schema.org/draft/2020-12/schema
title: Market
description: 'The assets that can be traded, their expected returns, and at most one risk model. Without one, the variance is the sum of the squared distances from the benchmark, in money. Rates are fractions, and all cover the same period.'
type: object
required: [assets]
additionalProperties: false
not:
  anyOf: [{ required: [covariance, factorModel] }, { required: [covariance, lotCovariance] }, { required: [factorModel, lotCovariance] }]
properties:
  marketId: { $ref: 'common.json#/$defs/name', description: Required unless the path of a PUT gives it. }
  currency: { $ref: 'common.json#/$defs/name', description: 'The currency of every amount, and of the prices of each asset that states none.' }
  timeZone: { type: string, default: UTC, description: 'Where a time has its date, for tax lots and wash sales, such as America/New_York.' }
  sellRemainders: { type: boolean, default: false, description: 'Whether a sale may also be of the whole holding, whatever the lot size.' }
  cashReturn: { type: number, default: 0, description: 'The return on the riskless part, which is the budget left uninvested.' }
  assets:
    type: array
    minItems: 1
    maxItems: 5000
    items:
      type: object
      required: [symbol]
      additionalProperties: false
      properties:
        symbol: { $ref: 'common.json#/$defs/name' }
        expectedReturn: { type: number, description: 'Required for every asset by a subscription with a targetReturn, or with a returnWeight above 0.' }
        lotSize: { $ref: 'common.json#/$defs/positive', default: 1, description: The shares in one lot. }
        group: { $ref: 'common.json#/$defs/name' }
        divisible: { type: boolean, default: false, description: Whether any fraction of a lot may be traded. }
        currency: { $ref: 'common.json#/$defs/name', description: 'The currency of its prices, where that is not the market''s. GBp, GBX, ZAc and ILA are hundredths.' }
  covariance:
    $ref: '#/$defs/matrix'
    maxItems: 1000
    description: 'The covariance of returns, in asset order. Give the full matrix, or the rows of its lower triangle.'
  lotCovariance:
    $ref: '#/$defs/matrix'
    maxItems: 1000
    description: The covariance V in money squared per lot. The variance of lots x is x'Vx at any prices.
  factorModel:
    description: The covariance is BFB' + diag(d).
    type: object
    required: [loadings, factorCovariance, specificVariance]
    additionalProperties: false
    properties:
      loadings: { $ref: '#/$defs/matrix', description: 'The factor loadings B, with a row for each asset.' }
      factorCovariance: { $ref: '#/$defs/matrix', description: The covariance F of the factors. }
      specificVariance: { type: array, items: { $ref: 'common.json#/$defs/nonNegative' }, description: The specific variance d of each asset. }
  guards:
    description: Thresholds at which the service treats prices as stale or suspect, and holds orders back.
    type: object
    additionalProperties: false
    properties:
      maxPriceAgeSeconds: { $ref: 'common.json#/$defs/nonNegative', default: 3600, description: A price is stale if it is this much older than the market's newest. }
      maxPriceJump: { type: number, exclusiveMinimum: 1, default: 3, description: 'A price is suspect if it moves by more than this factor, up or down.' }
      maxStaleShare: { $ref: 'common.json#/$defs/fraction', default: 0.1, description: The status is HOLD if more than this fraction of the assets is stale or suspect. }
      maxSilenceSeconds: { $ref: 'common.json#/$defs/positive', description: The status is HOLD if the newest price is this far behind the wall clock. Off by default. }
      maxOrderPriceAgeSeconds: { $ref: 'common.json#/$defs/positive', default: 300, description: No order goes out on a price that is this far behind the wall clock. }
      maxApprovalAgeSeconds: { $ref: 'common.json#/$defs/positive', default: 3600, description: An older allocation cannot be approved. }
      maxApprovalMove: { $ref: 'common.json#/$defs/fraction', default: 0.01, description: An allocation cannot be approved once one of its prices has moved by more than this fraction. }
$defs:
  matrix: { type: array, items: { type: array, items: { type: number } } }
