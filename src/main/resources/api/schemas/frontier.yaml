$schema: https://json-schema.org/draft/2020-12/schema
title: Frontier
type: object
required: [reachable, classical]
properties:
  reachable: { $ref: '#/$defs/curve', description: 'Allocations that keep every rule, in lots and after charges.' }
  classical: { $ref: '#/$defs/curve', description: 'The same assets, divisible and free to trade, under the same limits.' }
$defs:
  curve:
    type: array
    items:
      type: object
      required: [expectedReturn, netReturn, volatility, status]
      properties:
        expectedReturn: { type: number }
        netReturn: { type: number, description: The expected return less fees and taxes. }
        volatility: { type: number }
        status: { enum: [OPTIMAL, FEASIBLE] }
