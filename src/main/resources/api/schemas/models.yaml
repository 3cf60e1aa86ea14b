$schema: https://json-schema.org/draft/2020-12/schema
title: List of models
type: object
required: [items, total]
properties:
  items:
    type: array
    items:
      type: object
      required: [modelId, weights, models, terms, accounts]
      properties:
        modelId: { type: string }
        weights: { $ref: 'model.json#/$defs/weights' }
        models: { $ref: 'model.json#/$defs/weights' }
        terms: { $ref: 'model.json#/properties/terms' }
        benchmark: { type: object, additionalProperties: { type: number }, description: 'Its weights by symbol, with those of its parts.' }
        problem: { type: string, description: Why there is no benchmark. }
        accounts: { $ref: 'common.json#/$defs/count', description: Those that name this model themselves. }
  total: { $ref: 'common.json#/$defs/count' }
