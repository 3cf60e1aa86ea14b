$schema: https://json-schema.org/draft/2020-12/schema
title: Receipt
type: object
required: [topic, refused]
properties:
  topic: { type: string }
  refused: { type: array, items: { type: string }, description: Why some prices of a snapshot will not count. The others do. }
