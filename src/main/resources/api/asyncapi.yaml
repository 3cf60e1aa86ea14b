asyncapi: 3.0.0
info:
  title: Rebalancer
  version: '1'
  description: >-
    The service's Kafka topics, under their default names. Values are UTF-8 JSON. Any client may produce, with any partitioner.
    Consumers set isolation.level=read_committed. With schema-registry.url, prices and activity may also be Avro or JSON in
    Confluent's wire format. With output-format=avro, allocations and orders are Avro in that format.
defaultContentType: application/json
servers:
  embedded: { host: 'localhost:9092', protocol: kafka, description: The broker that serve starts when no bootstrap servers are set. }
channels:
  markets:
    address: rebalancer.markets
    messages:
      market:
        summary: Replaces the market of that id. A null value deletes the one that the key names.
        payload: { $ref: schemas/market.json }
  models:
    address: rebalancer.models
    messages:
      model:
        summary: Keyed by modelId. Replaces the model of that id. A null value deletes it.
        payload: { $ref: schemas/model.json }
        bindings: { kafka: { key: { type: string } } }
  subscriptions:
    address: rebalancer.subscriptions
    messages:
      subscription:
        summary: A null value unsubscribes the investor that the key names.
        payload: { $ref: schemas/subscription.json }
  prices:
    address: rebalancer.prices
    description: 'May also be Avro, with schemas/price.avsc or any schema of the same field names.'
    messages:
      price:
        summary: A tick, keyed by symbol, or a snapshot. For each symbol the newest timestamp wins.
        payload: { $ref: schemas/price.json }
  activity:
    address: rebalancer.activity
    description: 'May also be Avro, with schemas/activity.avsc or any schema of the same field names.'
    messages:
      activity:
        summary: Keyed by investorId. A repeated activityId counts once.
        payload: { $ref: schemas/activity.json }
  allocations:
    address: rebalancer.allocations
    description: 'With output-format=avro, the values are Avro, with schemas/allocation.avsc.'
    messages:
      allocation:
        summary: Keyed by investorId, and compacted after compaction-lag-seconds. A null value follows an unsubscribe.
        payload: { $ref: schemas/allocation.json }
        bindings: { kafka: { key: { type: string } } }
  orders:
    address: rebalancer.orders
    description: 'With output-format=avro, the values are Avro, with schemas/order.avsc.'
    messages:
      order:
        summary: Keyed by investorId, and never compacted. The sales of a batch come before its purchases.
        payload: { $ref: schemas/order.json }
        bindings: { kafka: { key: { type: string } } }
  rejections:
    address: rebalancer.rejections
    messages:
      rejection:
        summary: One for every record or approval that is refused.
        payload: { $ref: schemas/rejection.json }
operations:
  receiveMarkets: { action: receive, channel: { $ref: '#/channels/markets' } }
  receiveModels: { action: receive, channel: { $ref: '#/channels/models' } }
  receiveSubscriptions: { action: receive, channel: { $ref: '#/channels/subscriptions' } }
  receivePrices: { action: receive, channel: { $ref: '#/channels/prices' } }
  receiveActivity: { action: receive, channel: { $ref: '#/channels/activity' } }
  sendAllocations: { action: send, channel: { $ref: '#/channels/allocations' } }
  sendOrders: { action: send, channel: { $ref: '#/channels/orders' } }
  sendRejections: { action: send, channel: { $ref: '#/channels/rejections' } }
