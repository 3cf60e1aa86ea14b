$schema: https://json-schema.org/draft/2020-12/schema
title: Frontier
type: object
required: [reachable, classical]
properties:
  reachable: { $ref: '#/$defs/curve', description: 'The frontier that this account can reach under every rule, in whole lots and after fees and taxes.' }
  classical: { $ref: '#/$defs/curve', description: 'The classical efficient frontier under the same limits, with divisible assets and no fees or taxes.' }
  asOf: { $ref: 'common.json#/$defs/instant', description: The time of the newest price used. }
$defs:
  curve:
    type: array
    items:
      type: object
      required: [expectedReturn, netReturn, volatility, status]
      properties:
        expectedReturn: { type: number }
        netReturn: { type: number, description: The expected return less fees and taxes. }
        volatility: { type: number, description: With a benchmark it is the tracking error. }
        status: { enum: [OPTIMAL, FEASIBLE] }
