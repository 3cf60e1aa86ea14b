$schema: https://json-schema.org/draft/2020-12/schema
title: Receipt
type: object
required: [topic, refused]
properties:
  topic: { type: string }
  refused: { type: array, items: { type: string }, description: The errors for the invalid prices of a snapshot. Its other prices are accepted. }
