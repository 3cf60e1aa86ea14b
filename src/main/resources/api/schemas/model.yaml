$schema: https://json-schema.org/draft/2020-12/schema
title: Model
description: Weights and terms that are stated once, for many accounts to follow. All weights together sum to at most 1.
type: object
additionalProperties: false
anyOf: [{ required: [weights] }, { required: [models] }, { required: [terms] }]
properties:
  modelId: { $ref: 'common.json#/$defs/name', description: Required unless the path of a request or the key of a record gives it. }
  weights: { $ref: '#/$defs/weights', description: By symbol. }
  models: { $ref: '#/$defs/weights', description: 'By model, which makes it a blend. A part may come later. A cycle is refused.' }
  terms:
    description: A follower's own fields win over these. A blend has its own, and not its parts'.
    type: object
    additionalProperties: false
    properties:
      targetReturn: { $ref: 'subscription.json#/properties/targetReturn' }
      fees: { $ref: 'subscription.json#/properties/fees' }
      feeCap: { $ref: 'subscription.json#/properties/feeCap' }
      taxes: { $ref: 'subscription.json#/properties/taxes' }
      taxCap: { $ref: 'subscription.json#/properties/taxCap' }
      limits: { $ref: 'subscription.json#/properties/limits' }
      solver: { $ref: 'subscription.json#/properties/solver' }
      policy: { $ref: 'subscription.json#/properties/policy' }
      objective: { $ref: 'subscription.json#/properties/objective' }
      yearStart: { $ref: 'subscription.json#/properties/yearStart' }
      tolerance: { $ref: 'subscription.json#/properties/tolerance' }
      gainsTax: { $ref: 'subscription.json#/properties/gainsTax' }
      unlisted: { $ref: 'subscription.json#/properties/unlisted' }
$defs:
  weights: { type: object, additionalProperties: { $ref: 'common.json#/$defs/fraction' } }
