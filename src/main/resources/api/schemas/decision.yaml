$schema: https://json-schema.org/draft/2020-12/schema
title: Decision
description: A batch of orders, with what explains it.
type: object
required: [sequence, timestamp, cause, orders, fills]
properties:
  sequence: { $ref: 'common.json#/$defs/count', description: That of its allocation. }
  timestamp: { $ref: 'common.json#/$defs/instant', description: When the orders went out. }
  cause:
    description: "The event that led to it. Of several, it is the investor's own newest, or else the market's newest."
    type: object
    required: [type, timestamp]
    properties:
      type:
        description: MODEL is a change of the account's model or of a part of it. APPROVAL is a refused one. After a RESTART, the event is not known.
        enum: [PRICES, MARKET, MODEL, SUBSCRIPTION, ACTIVITY, APPROVAL, RESUME, RESTART]
      activityId: { $ref: 'common.json#/$defs/name' }
      timestamp: { $ref: 'common.json#/$defs/instant' }
      source: { $ref: 'timeline.json#/$defs/source' }
  approvedBy: { type: string, description: Left out if the orders went out by themselves. }
  allocation: { $ref: allocation.json }
  orders: { type: array, items: { $ref: 'orders.json#/$defs/order' } }
  fills: { type: array, items: { $ref: 'timeline.json#/$defs/entry' }, description: 'Those that name its orders, whatever their status.' }
