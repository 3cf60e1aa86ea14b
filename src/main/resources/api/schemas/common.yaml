$schema: https://json-schema.org/draft/2020-12/schema
title: Shared definitions
$defs:
  name: { type: string, minLength: 1, pattern: '\S' }
  names: { type: array, items: { $ref: '#/$defs/name' }, uniqueItems: true }
  fraction: { type: number, minimum: 0, maximum: 1 }
  ratio: { type: number, minimum: 0, description: A fraction that may be above 1. }
  money: { type: number, minimum: 0, description: An amount in the market's currency. }
  positive: { type: number, exclusiveMinimum: 0 }
  nonNegative: { type: number, minimum: 0 }
  count: { type: integer, minimum: 0 }
  instant: { type: string, format: date-time }
  timestamp:
    description: ISO 8601 or epoch milliseconds. It defaults to the record's.
    oneOf: [{ type: string }, { type: number }]
  side: { enum: [BUY, SELL] }
  method: { enum: [AUTO, CUTTING_PLANE] }
  status:
    description: >-
      OPTIMAL and INFEASIBLE are proved. FEASIBLE keeps every rule, within the gap of the best. UNKNOWN ran out of time.
      WAITING lacks the market or a price. HOLD says not to trade now.
    enum: [OPTIMAL, FEASIBLE, HOLD, WAITING, UNKNOWN, INFEASIBLE]
  next: { type: string, description: The address of the following page. The last page has none. }
