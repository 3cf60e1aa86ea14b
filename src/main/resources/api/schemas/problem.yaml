$schema: https://json-schema.org/draft/2020-12/schema
title: Problem
description: One investor at one set of prices.
type: object
required: [market, prices, subscription]
properties:
  market:
    oneOf:
      - $ref: market.json
      - { type: string, description: A path. Only a file given on the command line may use one. }
  prices: { type: object, additionalProperties: { $ref: 'common.json#/$defs/positive' } }
  subscription: { $ref: subscription.json, required: [cash] }
  previous:
    description: Shares by symbol, to start the search from.
    type: object
    additionalProperties: { $ref: 'common.json#/$defs/nonNegative' }
