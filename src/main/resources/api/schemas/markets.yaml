$schema: https://json-schema.org/draft/2020-12/schema
title: List of markets
type: object
required: [items, total]
properties:
  items: { $ref: 'overview.json#/properties/markets' }
  total: { $ref: 'common.json#/$defs/count' }
