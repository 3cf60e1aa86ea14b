$schema: https://json-schema.org/draft/2020-12/schema
title: Shared definitions
$defs:
  name: { type: string, minLength: 1, pattern: '\S' }
  names: { type: array, items: { $ref: '#/$defs/name' }, uniqueItems: true }
  fraction: { type: number, minimum: 0, maximum: 1 }
  ratio: { type: number, minimum: 0, description: A fraction that may be above 1. }
  money: { type: number, minimum: 0, description: An amount in the market's currency. }
  signedMoney: { type: number, description: An amount in the market's currency that may be negative. }
  positive: { type: number, exclusiveMinimum: 0 }
  nonNegative: { type: number, minimum: 0 }
  count: { type: integer, minimum: 0 }
  instant: { type: string, format: date-time }
  date: { type: string, format: date, description: 'A day, such as 2026-03-16.' }
  monthDay: { type: string, pattern: '^(0[1-9]|1[0-2])-(0[1-9]|[12][0-9]|3[01])$', description: 'A month and a day, such as 04-06 for 6 April.' }
  timestamp:
    description: ISO 8601 or epoch milliseconds. The default is the timestamp of the Kafka record.
    oneOf: [{ type: string }, { type: number }]
  side: { enum: [BUY, SELL] }
  method: { enum: [AUTO, CUTTING_PLANE] }
  status:
    description: >-
      OPTIMAL and INFEASIBLE are proved. FEASIBLE keeps every rule, and solver.gap bounds its distance from the optimum.
      UNKNOWN means that the search stopped with neither an allocation nor a proof. WAITING means that the market or a price
      is missing. HOLD advises no trade for now.
    enum: [OPTIMAL, FEASIBLE, HOLD, WAITING, UNKNOWN, INFEASIBLE]
  next: { type: string, description: The URL of the next page. The last page has none. }
