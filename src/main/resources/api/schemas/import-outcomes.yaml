$schema: https://json-schema.org/draft/2020-12/schema
title: Outcomes of an import
type: object
required: [items, total]
properties:
  items:
    type: array
    items:
      type: object
      required: [investorId, outcome]
      properties:
        investorId: { type: string }
        outcome:
          enum:
            - REJECTED # a subscription of this investor has been rejected since the preview. An instance remembers the last 2,000.
            - ACCEPTED # none has, and the account has a new version
            - PENDING
        reason: { type: string }
  total: { $ref: 'common.json#/$defs/count' }
$defs:
  request:
    type: object
    required: [since, accounts]
    properties:
      since: { $ref: 'common.json#/$defs/instant', description: The preview's time. }
      accounts:
        type: array
        maxItems: 1000
        items:
          type: object
          required: [investorId]
          properties:
            investorId: { type: string }
            accountVersion: { type: integer, description: That of the preview's ledger. Absent for a new account. }
