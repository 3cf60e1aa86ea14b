$schema: https://json-schema.org/draft/2020-12/schema
title: Problem
description: 'The input of one solve. It holds a market, its prices and one investor''s subscription.'
type: object
required: [market, prices, subscription]
if: { properties: { subscription: { required: [gainsTax] } } }
then: { required: [asOf] }
properties:
  market:
    oneOf:
      - $ref: market.json
      - { type: string, description: The path of a market file. Only a problem file given on the command line may use one. }
  asOf: { $ref: 'common.json#/$defs/date', description: The date. Required with gainsTax. }
  prices:
    description: 'By symbol, each in its asset''s currency, and exchange rates under symbols such as EUR/USD.'
    type: object
    additionalProperties: { $ref: 'common.json#/$defs/positive' }
  subscription: { $ref: subscription.json, required: [cash] }
  models: { type: array, items: { $ref: model.json, required: [modelId] }, description: 'The model that the subscription names, and its parts.' }
  previous:
    description: 'A warm start for the search, as shares by symbol.'
    type: object
    additionalProperties: { $ref: 'common.json#/$defs/nonNegative' }
  frozen: { $ref: 'common.json#/$defs/names', description: 'The symbols that may not be traded, as the service has it for a stale or suspect price.' }
