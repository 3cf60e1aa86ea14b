$schema: https://json-schema.org/draft/2020-12/schema
title: Pause
description: Whether a market's orders are stopped. The user, the reason and the time are those of the last pause or resumption.
type: object
required: [marketId, paused]
properties:
  marketId: { type: string }
  paused: { type: boolean }
  user: { type: string }
  reason: { type: string }
  timestamp: { $ref: 'common.json#/$defs/instant' }
$defs:
  request:
    type: object
    additionalProperties: false
    properties:
      reason: { type: string, maxLength: 1000 }
