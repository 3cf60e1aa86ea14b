$schema: https://json-schema.org/draft/2020-12/schema
title: Page of an investor's activity
type: object
required: [items, total]
properties:
  items: { type: array, items: { $ref: '#/$defs/entry' } }
  total: { $ref: 'common.json#/$defs/count' }
  next: { $ref: 'common.json#/$defs/next' }
$defs:
  entry:
    description: A booking, a report of an order's end, or a change of the terms.
    type: object
    required: [timestamp, receivedAt, type, status]
    properties:
      timestamp: { $ref: 'common.json#/$defs/instant', description: The event's own time. }
      receivedAt: { $ref: 'common.json#/$defs/instant' }
      type: { type: string, description: "An activity's type, such as FILL or ORDER_END, or else SUBSCRIPTION or UNSUBSCRIBE." }
      status:
        description: What has become of it so far. ACCEPTED is for ORDER_END and changes of the terms.
        enum: [WAITING, BOOKED, SKIPPED, REFUSED, PENDING, CANCELLED, ACCEPTED]
      activityId: { $ref: 'common.json#/$defs/name' }
      orderId: { $ref: 'common.json#/$defs/name', description: The order of a fill or an ORDER_END. }
      user: { type: string, description: "Who sent it: the API's caller, or whom a producer named in the header Rebalancer-User. Left out if nobody is named." }
      source: { $ref: '#/$defs/source' }
      document:
        description: Left out of an UNSUBSCRIBE.
        anyOf: [{ $ref: activity.json }, { $ref: subscription.json }]
  source:
    description: The Kafka record that it came in.
    type: object
    required: [topic, partition, offset]
    properties:
      topic: { type: string }
      partition: { $ref: 'common.json#/$defs/count' }
      offset: { $ref: 'common.json#/$defs/count' }
