$schema: https://json-schema.org/draft/2020-12/schema
title: Overview
type: object
required: [ready, instances, load, history, investors, markets, guardedPrices, rejections]
properties:
  ready: { type: boolean, description: Whether the instance that answers is processing events. }
  instances: { $ref: 'common.json#/$defs/count', description: The number of instances that have reported in the last ten seconds. }
  load: { $ref: '#/$defs/load' }
  history: { type: array, items: { $ref: '#/$defs/load' }, description: 'The load over the last two minutes, oldest first.' }
  investors:
    type: object
    propertyNames: { $ref: 'common.json#/$defs/status' }
    additionalProperties: { $ref: 'common.json#/$defs/count' }
  markets:
    type: array
    items:
      type: object
      required: [marketId, assets, hasRiskModel, hasExpectedReturns, priced, paused]
      properties:
        marketId: { type: string }
        currency: { type: string }
        assets: { $ref: 'common.json#/$defs/count' }
        hasRiskModel: { type: boolean }
        hasExpectedReturns: { type: boolean, description: Whether every asset has one. }
        priced: { $ref: 'common.json#/$defs/count' }
        asOf: { $ref: 'common.json#/$defs/instant', description: The time of its newest good price. }
        warning: { type: string, description: Present if asOf is far from the wall clock. }
        paused: { type: boolean, description: Whether a trader has stopped its orders. }
  guardedPrices: { $ref: quotes.json, description: 'The first hundred suspect or stale prices, suspect ones first.' }
  rejections:
    description: 'The last twenty rejected records, newest first, without their values.'
    type: array
    items:
      type: object
      required: [time, topic, partition, offset, error]
      properties:
        time: { $ref: 'common.json#/$defs/instant' }
        topic: { type: string }
        partition: { type: integer }
        offset: { type: integer }
        key: { type: string }
        error: { type: string }
$defs:
  load:
    description: The load of all instances together. Rates and latencies cover ten seconds.
    type: object
    required: [time, priceEventsPerSecond, solvesPerSecond, backlog, consumerLag]
    properties:
      time: { $ref: 'common.json#/$defs/instant' }
      priceEventsPerSecond: { type: number }
      solvesPerSecond: { type: number }
      tickToAllocationP50Ms: { type: number }
      tickToAllocationP99Ms: { type: number }
      backlog: { $ref: 'common.json#/$defs/count', description: Investors due to be recomputed. }
      consumerLag: { $ref: 'common.json#/$defs/count', description: Input records that are not yet processed. }
