$schema: https://json-schema.org/draft/2020-12/schema
title: Rejection
description: A record that was refused, and why.
type: object
required: [topic, partition, offset, key, error, value, truncated]
properties:
  topic: { type: string }
  partition: { type: integer }
  offset: { type: integer }
  key: { type: [string, 'null'] }
  error: { type: string }
  value: { type: [string, 'null'], description: 'The first 4 KiB of the record as text. Avro is given as JSON, or else as escaped bytes.' }
  truncated: { type: boolean }
