$schema: https://json-schema.org/draft/2020-12/schema
title: Page of decisions
type: object
required: [items, total]
properties:
  items: { type: array, items: { $ref: decision.json } }
  total: { $ref: 'common.json#/$defs/count' }
  next: { $ref: 'common.json#/$defs/next' }
