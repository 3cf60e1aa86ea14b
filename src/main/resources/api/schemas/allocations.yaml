$schema: https://json-schema.org/draft/2020-12/schema
title: Page of allocations
type: object
required: [items, total]
properties:
  items: { type: array, items: { $ref: allocation.json } }
  total: { $ref: 'common.json#/$defs/count' }
  next: { $ref: 'common.json#/$defs/next' }
