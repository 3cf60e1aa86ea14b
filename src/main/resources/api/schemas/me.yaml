$schema: https://json-schema.org/draft/2020-12/schema
title: Caller
type: object
required: [name, role]
properties:
  name: { type: string, description: "The name that the caller's writes are recorded under." }
  role: { enum: [reader, trader, admin] }
