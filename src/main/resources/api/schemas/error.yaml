$schema: https://json-schema.org/draft/2020-12/schema
title: Error
description: Problem details (RFC 9457).
type: object
required: [type, title, status, detail]
properties:
  type: { type: string }
  title: { type: string }
  status: { type: integer }
  detail: { type: string, description: 'The document, the field, the value and what would be right.' }
  field: { type: string, description: The path of the field or the name of the parameter at fault. }
