$schema: https://json-schema.org/draft/2020-12/schema
title: Approval
description: What became of the approval of one allocation.
type: object
required: [investorId, sequence, outcome, orderIds, cutSymbols]
properties:
  investorId: { $ref: 'common.json#/$defs/name' }
  sequence: { type: integer, minimum: 1 }
  outcome: { enum: [APPROVED, REFUSED, UNKNOWN], description: 'UNKNOWN if the book did not answer in time. It is safe to approve again.' }
  orderIds: { type: array, items: { type: string }, description: The orders that went out. }
  cutSymbols: { $ref: 'common.json#/$defs/names', description: 'The purchases that were made smaller, or dropped, to fit the cash.' }
  reason: { type: string, description: Present unless it was approved. }
$defs:
  request:
    type: object
    additionalProperties: false
    required: [sequence]
    properties:
      investorId: { $ref: 'common.json#/$defs/name' }
      sequence: { type: integer, minimum: 1, description: That of the allocation whose trades become orders. }
  requests:
    type: object
    additionalProperties: false
    required: [approvals]
    properties:
      approvals:
        description: At most one for each investor.
        type: array
        maxItems: 1000
        items: { $ref: '#/$defs/request', required: [investorId] }
  results:
    type: object
    required: [items, total]
    properties:
      items: { type: array, items: { $ref: '#' }, description: In the order of the request. }
      total: { $ref: 'common.json#/$defs/count' }
