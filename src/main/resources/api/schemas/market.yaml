$schema: https://json-schema.org/draft/2020-12/schema
title: Market
description: The assets on offer, their expected returns, and one risk model. Rates are fractions over one common horizon.
type: object
required: [assets]
additionalProperties: false
oneOf: [{ required: [covariance] }, { required: [factorModel] }, { required: [lotCovariance] }]
properties:
  marketId: { $ref: 'common.json#/$defs/name', description: Required unless the path of a PUT gives it. }
  currency: { $ref: 'common.json#/$defs/name', description: Every price and amount is in it. }
  cashReturn: { type: number, default: 0, description: What the riskless part earns. }
  assets:
    type: array
    minItems: 1
    maxItems: 5000
    items:
      type: object
      required: [symbol, expectedReturn]
      additionalProperties: false
      properties:
        symbol: { $ref: 'common.json#/$defs/name' }
        expectedReturn: { type: number }
        lotSize: { $ref: 'common.json#/$defs/positive', default: 1, description: The shares in one lot. }
        group: { $ref: 'common.json#/$defs/name' }
        divisible: { type: boolean, default: false, description: Whether any fraction of a lot may be traded. }
  covariance:
    $ref: '#/$defs/matrix'
    maxItems: 1000
    description: Of returns, in asset order. The full matrix, or the rows of its lower triangle.
  lotCovariance:
    $ref: '#/$defs/matrix'
    maxItems: 1000
    description: V, where the variance is x'Vx over lots x, whatever the prices.
  factorModel:
    description: The covariance is BFB' + diag(d).
    type: object
    required: [loadings, factorCovariance, specificVariance]
    additionalProperties: false
    properties:
      loadings: { $ref: '#/$defs/matrix', description: 'B, a row per asset.' }
      factorCovariance: { $ref: '#/$defs/matrix', description: F. }
      specificVariance: { type: array, items: { $ref: 'common.json#/$defs/nonNegative' }, description: d. }
  guards:
    description: When the service stops trusting prices.
    type: object
    additionalProperties: false
    properties:
      maxPriceAgeSeconds: { $ref: 'common.json#/$defs/nonNegative', default: 3600, description: Counted back from the market's newest price. }
      maxPriceJump: { type: number, exclusiveMinimum: 1, default: 3, description: 'A factor, up or down.' }
      maxStaleShare: { $ref: 'common.json#/$defs/fraction', default: 0.1, description: Of the assets. }
      maxSilenceSeconds: { $ref: 'common.json#/$defs/positive', description: By the clock. Off by default. }
$defs:
  matrix: { type: array, items: { type: array, items: { type: number } } }
