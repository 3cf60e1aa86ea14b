$schema: https://json-schema.org/draft/2020-12/schema
title: Page of realised gains
type: object
required: [items, total, totals]
properties:
  items:
    type: array
    items:
      description: What one sale realised on one tax lot, in the market's currency.
      type: object
      required: [symbol, lotId, activityId, sold, shares, proceeds, basis, disallowedLoss, gain, term]
      properties:
        symbol: { $ref: 'common.json#/$defs/name' }
        lotId: { $ref: 'common.json#/$defs/name' }
        activityId: { $ref: 'common.json#/$defs/name', description: "That of the sale, or of a return of capital above the lot's basis." }
        acquired: { $ref: 'common.json#/$defs/date', description: Left out if it is unknown. }
        sold: { $ref: 'common.json#/$defs/date' }
        shares: { $ref: 'common.json#/$defs/nonNegative', description: 0 for a return of capital. }
        proceeds: { type: number, description: After the sale's fee and tax. }
        basis: { $ref: 'common.json#/$defs/money' }
        disallowedLoss: { $ref: 'common.json#/$defs/money', description: What wash sales have moved into other lots so far. }
        gain: { type: number, description: 'The proceeds, less the basis, plus the disallowed loss.' }
        term: { enum: [SHORT, LONG] }
  total: { $ref: 'common.json#/$defs/count' }
  next: { $ref: 'common.json#/$defs/next' }
  totals:
    description: Of the whole period, and not only of this page.
    type: object
    required: [shortTerm, longTerm, all]
    properties:
      shortTerm: { $ref: '#/$defs/totals' }
      longTerm: { $ref: '#/$defs/totals' }
      all: { $ref: '#/$defs/totals' }
$defs:
  totals:
    type: object
    required: [proceeds, basis, disallowedLoss, gain]
    properties:
      proceeds: { type: number }
      basis: { $ref: 'common.json#/$defs/money' }
      disallowedLoss: { $ref: 'common.json#/$defs/money' }
      gain: { type: number }
