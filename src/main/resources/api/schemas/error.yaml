$schema: https://json-schema.org/draft/2020-12/schema
title: Error
description: Problem details (RFC 9457).
type: object
required: [type, title, status, detail]
properties:
  type: { type: string }
  title: { type: string }
  status: { type: integer }
  detail: { type: string, description: 'A message that names the document, the field, its value and what is allowed.' }
  field: { type: string, description: 'The path of the invalid field, or the name of the invalid parameter.' }
