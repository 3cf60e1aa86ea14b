openapi: 3.1.0
info:
  title: Rebalancer
  version: '1'
  description: >-
    Any instance answers for the whole cluster, and a list is whole or a 503, never partial.
    A write is validated, put on its topic, and answered once Kafka has it.
    Reads show it a moment later, once the service has processed and committed it. Percent-encode ids in paths.
security: [{ token: [] }, { oidc: [] }, {}]
paths:
  /api/v1/me:
    get:
      operationId: getMe
      summary: The caller's name, as it is recorded, and highest role
      responses:
        '200': { description: The caller., content: { application/json: { schema: { $ref: schemas/me.json } } } }
        default: { $ref: '#/components/responses/Error' }
  /api/v1/models:
    get:
      operationId: listModels
      summary: Every model, with its benchmark and the number of its followers
      responses:
        '200': { description: In the order of their ids., content: { application/json: { schema: { $ref: schemas/models.json } } } }
        default: { $ref: '#/components/responses/Error' }
  /api/v1/models/{id}:
    parameters: [$ref: '#/components/parameters/ModelId']
    put:
      operationId: putModel
      summary: Add or replace a model. A cycle is a 400.
      description: It waits up to three seconds for the model to be in force.
      parameters: [$ref: '#/components/parameters/IdempotencyKey']
      requestBody: { $ref: '#/components/requestBodies/Model' }
      responses:
        '202': { $ref: '#/components/responses/Accepted' }
        default: { $ref: '#/components/responses/Error' }
    get:
      operationId: getModel
      summary: The model in force
      responses:
        '200': { description: The model., content: { application/json: { schema: { $ref: schemas/model.json } } } }
        default: { $ref: '#/components/responses/Error' }
    delete:
      operationId: deleteModel
      summary: Delete a model. Its followers are WAITING until another with that id arrives.
      parameters: [$ref: '#/components/parameters/IdempotencyKey']
      responses:
        '202': { $ref: '#/components/responses/Accepted' }
        default: { $ref: '#/components/responses/Error' }
  /api/v1/models/{id}/dry-run:
    parameters: [$ref: '#/components/parameters/ModelId']
    post:
      operationId: dryRun
      summary: What saving this model would trade. It stores nothing.
      requestBody: { $ref: '#/components/requestBodies/Model' }
      responses:
        '200': { description: The counts and the cost., content: { application/json: { schema: { $ref: schemas/dry-run.json } } } }
        default: { $ref: '#/components/responses/Error' }
  /api/v1/markets:
    get:
      operationId: listMarkets
      summary: Every market, with the state of its prices
      responses:
        '200':
          description: In the order of their ids.
          content: { application/json: { schema: { $ref: schemas/markets.json } } }
        default: { $ref: '#/components/responses/Error' }
  /api/v1/markets/{id}:
    parameters: [$ref: '#/components/parameters/MarketId']
    put:
      operationId: putMarket
      summary: Add or replace a market
      parameters: [$ref: '#/components/parameters/IdempotencyKey']
      requestBody: { required: true, content: { application/json: { schema: { $ref: schemas/market.json } } } }
      responses:
        '202': { $ref: '#/components/responses/Accepted' }
        default: { $ref: '#/components/responses/Error' }
    get:
      operationId: getMarket
      summary: The market in force
      responses:
        '200': { description: The market., content: { application/json: { schema: { $ref: schemas/market.json } } } }
        default: { $ref: '#/components/responses/Error' }
    delete:
      operationId: deleteMarket
      summary: Delete a market. Its investors are WAITING until another with that id arrives.
      parameters: [$ref: '#/components/parameters/IdempotencyKey']
      responses:
        '202': { $ref: '#/components/responses/Accepted' }
        default: { $ref: '#/components/responses/Error' }
  /api/v1/markets/{id}/prices:
    parameters: [$ref: '#/components/parameters/MarketId']
    get:
      operationId: getPrices
      summary: Each asset's last good price, and whether it is trusted
      responses:
        '200': { description: In asset order., content: { application/json: { schema: { $ref: schemas/quotes.json } } } }
        default: { $ref: '#/components/responses/Error' }
  /api/v1/markets/{id}/pause:
    parameters: [$ref: '#/components/parameters/MarketId']
    get:
      operationId: getPause
      summary: Whether the market's orders are stopped
      responses:
        '200': { $ref: '#/components/responses/Pause' }
        default: { $ref: '#/components/responses/Error' }
    post:
      operationId: pauseMarket
      summary: Stop the market's orders
      description: It answers once every book has stopped. Open orders stay open.
      parameters: [$ref: '#/components/parameters/IdempotencyKey']
      requestBody: { $ref: '#/components/requestBodies/Pause' }
      responses:
        '200': { $ref: '#/components/responses/Pause' }
        default: { $ref: '#/components/responses/Error' }
  /api/v1/markets/{id}/resume:
    parameters: [$ref: '#/components/parameters/MarketId']
    post:
      operationId: resumeMarket
      summary: Let the market's orders go again
      parameters: [$ref: '#/components/parameters/IdempotencyKey']
      requestBody: { $ref: '#/components/requestBodies/Pause' }
      responses:
        '200': { $ref: '#/components/responses/Pause' }
        default: { $ref: '#/components/responses/Error' }
  /api/v1/subscriptions/{id}:
    parameters: [$ref: '#/components/parameters/InvestorId']
    put:
      operationId: putSubscription
      summary: Subscribe, replace the account, or (without cash) change the terms
      parameters: [$ref: '#/components/parameters/IdempotencyKey']
      requestBody: { $ref: '#/components/requestBodies/Subscription' }
      responses:
        '202': { $ref: '#/components/responses/Accepted' }
        default: { $ref: '#/components/responses/Error' }
    get:
      operationId: getSubscription
      summary: The terms, and the account as it is now
      parameters:
        - name: resolved
          in: query
          description: For a follower of a model, the terms in force in place of its own fields. It is a 409 while the model gives none.
          schema: { type: boolean, default: false }
      responses:
        '200': { description: The subscription., content: { application/json: { schema: { $ref: schemas/subscription.json } } } }
        default: { $ref: '#/components/responses/Error' }
    delete:
      operationId: deleteSubscription
      summary: Unsubscribe
      parameters: [$ref: '#/components/parameters/IdempotencyKey']
      responses:
        '202': { $ref: '#/components/responses/Accepted' }
        default: { $ref: '#/components/responses/Error' }
  /api/v1/subscriptions/{id}/valuation:
    parameters: [$ref: '#/components/parameters/InvestorId']
    get:
      operationId: getValuation
      summary: The account at current prices, beside its targets
      parameters:
        - { name: lots, in: query, description: Whether each holding lists its tax lots., schema: { type: boolean, default: true } }
      responses:
        '200': { description: The valuation., content: { application/json: { schema: { $ref: schemas/valuation.json } } } }
        default: { $ref: '#/components/responses/Error' }
  /api/v1/subscriptions/{id}/gains:
    parameters: [$ref: '#/components/parameters/InvestorId']
    get:
      operationId: listGains
      summary: The realised gains, lot by lot, in the order of sale
      parameters:
        - $ref: '#/components/parameters/GainsYear'
        - $ref: '#/components/parameters/SoldFrom'
        - $ref: '#/components/parameters/SoldTo'
        - $ref: '#/components/parameters/Limit'
        - $ref: '#/components/parameters/After'
      responses:
        '200': { description: A page., content: { application/json: { schema: { $ref: schemas/gains.json } } } }
        default: { $ref: '#/components/responses/Error' }
  /api/v1/subscriptions/{id}/gains.csv:
    parameters: [$ref: '#/components/parameters/InvestorId']
    get:
      operationId: getGainsCsv
      summary: All the realised gains of a period
      parameters:
        - $ref: '#/components/parameters/GainsYear'
        - $ref: '#/components/parameters/SoldFrom'
        - $ref: '#/components/parameters/SoldTo'
      responses:
        '200': { $ref: '#/components/responses/Table' }
        default: { $ref: '#/components/responses/Error' }
  /api/v1/subscriptions/{id}/decisions:
    parameters: [$ref: '#/components/parameters/InvestorId']
    get:
      operationId: listDecisions
      summary: Each batch of an investor's orders, with its cause, allocation and fills
      parameters:
        - $ref: '#/components/parameters/RecordFrom'
        - $ref: '#/components/parameters/RecordTo'
        - $ref: '#/components/parameters/TimeOrder'
        - $ref: '#/components/parameters/Limit'
        - $ref: '#/components/parameters/After'
      responses:
        '200': { description: A page., content: { application/json: { schema: { $ref: schemas/decisions.json } } } }
        default: { $ref: '#/components/responses/Error' }
  /api/v1/subscriptions/{id}/decisions/{sequence}:
    parameters: [$ref: '#/components/parameters/InvestorId', $ref: '#/components/parameters/Sequence']
    get:
      operationId: getDecision
      summary: One decision
      parameters:
        - $ref: '#/components/parameters/RecordFrom'
        - $ref: '#/components/parameters/RecordTo'
      responses:
        '200': { description: The decision., content: { application/json: { schema: { $ref: schemas/decision.json } } } }
        default: { $ref: '#/components/responses/Error' }
  /api/v1/subscriptions/{id}/decisions/{sequence}/problem:
    parameters: [$ref: '#/components/parameters/InvestorId', $ref: '#/components/parameters/Sequence']
    get:
      operationId: getDecisionProblem
      summary: A decision's whole problem as it stood then, which solve takes
      parameters:
        - $ref: '#/components/parameters/RecordFrom'
        - $ref: '#/components/parameters/RecordTo'
      responses:
        '200': { description: The problem., content: { application/json: { schema: { $ref: schemas/problem.json } } } }
        default: { $ref: '#/components/responses/Error' }
  /api/v1/subscriptions/{id}/activity:
    parameters: [$ref: '#/components/parameters/InvestorId']
    get:
      operationId: listActivity
      summary: An investor's bookings, reports of orders' ends, and changes of terms
      parameters:
        - $ref: '#/components/parameters/RecordFrom'
        - $ref: '#/components/parameters/RecordTo'
        - $ref: '#/components/parameters/TimeOrder'
        - $ref: '#/components/parameters/Limit'
        - $ref: '#/components/parameters/After'
      responses:
        '200': { description: A page., content: { application/json: { schema: { $ref: schemas/timeline.json } } } }
        default: { $ref: '#/components/responses/Error' }
  /api/v1/subscriptions/{id}/what-if:
    parameters: [$ref: '#/components/parameters/InvestorId', $ref: '#/components/parameters/Deposit']
    post:
      operationId: whatIf
      summary: Solve a subscription at the service's prices, and store nothing
      description: Without cash, it uses the investor's account. It answers 409 where the market, the model or a price is missing.
      requestBody: { $ref: '#/components/requestBodies/Subscription' }
      responses:
        '200': { $ref: '#/components/responses/Allocation' }
        default: { $ref: '#/components/responses/Error' }
  /api/v1/subscriptions/{id}/comparison:
    parameters: [$ref: '#/components/parameters/InvestorId', $ref: '#/components/parameters/Deposit']
    post:
      operationId: compare
      summary: Solve the terms in force and a subscription, on one account at the same prices, and store nothing
      description: It takes the body of a what-if, in the account's market.
      requestBody: { $ref: '#/components/requestBodies/Subscription' }
      responses:
        '200': { description: Two allocations., content: { application/json: { schema: { $ref: schemas/comparison.json } } } }
        default: { $ref: '#/components/responses/Error' }
  /api/v1/subscriptions/{id}/frontier:
    parameters: [$ref: '#/components/parameters/InvestorId', $ref: '#/components/parameters/Deposit']
    post:
      operationId: frontier
      summary: The returns and risks that a subscription can reach, beside the classical frontier
      requestBody: { $ref: '#/components/requestBodies/Subscription' }
      responses:
        '200': { description: Two curves., content: { application/json: { schema: { $ref: schemas/frontier.json } } } }
        default: { $ref: '#/components/responses/Error' }
  /api/v1/prices:
    post:
      operationId: postPrices
      summary: Send a tick or a snapshot
      parameters: [$ref: '#/components/parameters/IdempotencyKey']
      requestBody: { required: true, content: { application/json: { schema: { $ref: schemas/price.json } } } }
      responses:
        '202': { $ref: '#/components/responses/Accepted' }
        default: { $ref: '#/components/responses/Error' }
  /api/v1/activity:
    post:
      operationId: postActivity
      summary: Send a fill, a payment, a transfer, a corporate action, a correction or an order's end
      parameters: [$ref: '#/components/parameters/IdempotencyKey']
      requestBody: { required: true, content: { application/json: { schema: { $ref: schemas/activity.json } } } }
      responses:
        '202': { $ref: '#/components/responses/Accepted' }
        default: { $ref: '#/components/responses/Error' }
  /api/v1/allocations:
    get:
      operationId: listAllocations
      summary: The newest allocation of each investor, in the order of their ids
      parameters:
        - $ref: '#/components/parameters/Limit'
        - $ref: '#/components/parameters/Status'
        - { name: marketId, in: query, schema: { type: string } }
        - { name: after, in: query, description: Start after this investor., schema: { type: string } }
      responses:
        '200': { description: A page., content: { application/json: { schema: { $ref: schemas/allocations.json } } } }
        default: { $ref: '#/components/responses/Error' }
  /api/v1/allocations/{id}:
    parameters: [$ref: '#/components/parameters/InvestorId']
    get:
      operationId: getAllocation
      summary: An investor's newest allocation
      parameters:
        - name: wait
          in: query
          description: Wait up to this many seconds for it to be OPTIMAL, INFEASIBLE or HOLD, and then answer as without it.
          schema: { type: integer, minimum: 0, maximum: 120, default: 0 }
      responses:
        '200': { $ref: '#/components/responses/Allocation' }
        default: { $ref: '#/components/responses/Error' }
  /api/v1/allocations/{id}/history:
    parameters: [$ref: '#/components/parameters/InvestorId']
    get:
      operationId: getHistory
      summary: Summaries of up to ten recent allocations, newest first
      responses:
        '200': { $ref: '#/components/responses/Summaries' }
        default: { $ref: '#/components/responses/Error' }
  /api/v1/allocations/{id}/trades.csv:
    parameters: [$ref: '#/components/parameters/InvestorId']
    get:
      operationId: getTrades
      summary: The newest allocation's trades
      responses:
        '200':
          description: With gainsTax the columns realisedGain and taxLots are added. A name that a spreadsheet would run as a formula gets an apostrophe in front.
          content: { text/csv: { schema: { type: string } } }
        default: { $ref: '#/components/responses/Error' }
  /api/v1/orders:
    get:
      operationId: listOrders
      summary: The orders, by the time at which they went out
      parameters:
        - $ref: '#/components/parameters/OrderInvestor'
        - $ref: '#/components/parameters/OrderMarket'
        - $ref: '#/components/parameters/OrderState'
        - $ref: '#/components/parameters/OrderSymbol'
        - $ref: '#/components/parameters/OrderSide'
        - $ref: '#/components/parameters/RecordFrom'
        - $ref: '#/components/parameters/RecordTo'
        - $ref: '#/components/parameters/TimeOrder'
        - $ref: '#/components/parameters/Limit'
        - $ref: '#/components/parameters/After'
      responses:
        '200': { description: A page., content: { application/json: { schema: { $ref: schemas/orders.json } } } }
        default: { $ref: '#/components/responses/Error' }
  /api/v1/orders.csv:
    get:
      operationId: getOrdersCsv
      summary: All the selected orders
      description: If the record fails midway, the file gets a last line that says so, and the connection is cut.
      parameters:
        - $ref: '#/components/parameters/OrderInvestor'
        - $ref: '#/components/parameters/OrderMarket'
        - $ref: '#/components/parameters/OrderState'
        - $ref: '#/components/parameters/OrderSymbol'
        - $ref: '#/components/parameters/OrderSide'
        - $ref: '#/components/parameters/RecordFrom'
        - $ref: '#/components/parameters/RecordTo'
        - $ref: '#/components/parameters/TimeOrder'
      responses:
        '200': { $ref: '#/components/responses/Table' }
        default: { $ref: '#/components/responses/Error' }
  /api/v1/orders/blocks:
    get:
      operationId: listBlocks
      summary: The selected orders, summed by market, symbol and side
      parameters:
        - $ref: '#/components/parameters/OrderInvestor'
        - $ref: '#/components/parameters/OrderMarket'
        - $ref: '#/components/parameters/OrderState'
        - $ref: '#/components/parameters/OrderSymbol'
        - $ref: '#/components/parameters/OrderSide'
        - $ref: '#/components/parameters/RecordFrom'
        - $ref: '#/components/parameters/RecordTo'
        - $ref: '#/components/parameters/Limit'
        - $ref: '#/components/parameters/After'
      responses:
        '200': { description: A page., content: { application/json: { schema: { $ref: schemas/blocks.json } } } }
        default: { $ref: '#/components/responses/Error' }
  /api/v1/orders/blocks.csv:
    get:
      operationId: getBlocksCsv
      summary: All the blocks of the selected orders
      parameters:
        - $ref: '#/components/parameters/OrderInvestor'
        - $ref: '#/components/parameters/OrderMarket'
        - $ref: '#/components/parameters/OrderState'
        - $ref: '#/components/parameters/OrderSymbol'
        - $ref: '#/components/parameters/OrderSide'
        - $ref: '#/components/parameters/RecordFrom'
        - $ref: '#/components/parameters/RecordTo'
      responses:
        '200': { $ref: '#/components/responses/Table' }
        default: { $ref: '#/components/responses/Error' }
  /api/v1/allocations/{id}/approve:
    parameters: [$ref: '#/components/parameters/InvestorId']
    post:
      operationId: approve
      summary: Turn an allocation's trades into orders
      description: A refusal is a 409 that says why. After a 503 it is safe to approve again.
      parameters: [$ref: '#/components/parameters/IdempotencyKey']
      requestBody: { required: true, content: { application/json: { schema: { $ref: 'schemas/approval.json#/$defs/request' } } } }
      responses:
        '200': { description: The orders have gone out., content: { application/json: { schema: { $ref: schemas/approval.json } } } }
        default: { $ref: '#/components/responses/Error' }
  /api/v1/allocations/approve:
    post:
      operationId: approveMany
      summary: Approve up to 1,000 allocations, each of which succeeds or fails by itself
      parameters: [$ref: '#/components/parameters/IdempotencyKey']
      requestBody: { required: true, content: { application/json: { schema: { $ref: 'schemas/approval.json#/$defs/requests' } } } }
      responses:
        '200': { description: A result for each., content: { application/json: { schema: { $ref: 'schemas/approval.json#/$defs/results' } } } }
        default: { $ref: '#/components/responses/Error' }
  /api/v1/imports/preview:
    post:
      operationId: previewImport
      summary: What brokers' files hold, and how each account differs from the ledger. It stores nothing.
      description: The request may have 16 MiB, which is 12 MB of files, with 200,000 lines and 20,000 accounts. To import an account, PUT its subscription.
      requestBody: { required: true, content: { application/json: { schema: { $ref: schemas/import.json } } } }
      responses:
        '200': { description: 'The accounts, notes and refusals.', content: { application/json: { schema: { $ref: schemas/import-preview.json } } } }
        default: { $ref: '#/components/responses/Error' }
  /api/v1/imports/outcomes:
    post:
      operationId: importOutcomes
      summary: Whether the books accepted the accounts that were sent after a preview. It stores nothing.
      requestBody: { required: true, content: { application/json: { schema: { $ref: 'schemas/import-outcomes.json#/$defs/request' } } } }
      responses:
        '200': { description: "One for each, in the request's order.", content: { application/json: { schema: { $ref: schemas/import-outcomes.json } } } }
        default: { $ref: '#/components/responses/Error' }
  /api/v1/solve:
    post:
      operationId: solve
      summary: Solve a problem, and store nothing
      description: The market must be in the document. If every solver is busy and the queue is full, it answers 429.
      requestBody: { required: true, content: { application/json: { schema: { $ref: schemas/problem.json } } } }
      responses:
        '200': { $ref: '#/components/responses/Allocation' }
        default: { $ref: '#/components/responses/Error' }
  /api/v1/events:
    get:
      operationId: events
      summary: Allocations from now on, as server-sent events
      parameters: [{ name: investorId, in: query, description: Only this investor's., schema: { type: string } }]
      responses:
        '200':
          description: >-
            An "allocation" event holds an allocation, and an "unsubscribed" event holds an investorId.
            An "overflow" event ends the stream of a reader who has fallen too far behind.
          content: { text/event-stream: { schema: { type: string } } }
        default: { $ref: '#/components/responses/Error' }
  /api/v1/investors:
    get:
      operationId: listInvestors
      summary: A summary of each investor's newest allocation, searched and sorted
      parameters:
        - $ref: '#/components/parameters/Limit'
        - $ref: '#/components/parameters/Status'
        - { name: offset, in: query, schema: { type: integer, minimum: 0, default: 0 } }
        - { name: search, in: query, description: Part of an investor's or a market's id., schema: { type: string } }
        - name: sort
          in: query
          schema: { enum: [investorId, marketId, status, capital, expectedReturn, volatility, gap, asOf], default: investorId }
        - { name: order, in: query, schema: { enum: [ascending, descending], default: ascending } }
      responses:
        '200': { $ref: '#/components/responses/Summaries' }
        default: { $ref: '#/components/responses/Error' }
  /api/v1/desk:
    get:
      operationId: getDesk
      summary: The totals of all accounts, and how many need a person
      responses:
        '200': { description: The figures., content: { application/json: { schema: { $ref: schemas/desk.json } } } }
        default: { $ref: '#/components/responses/Error' }
  /api/v1/desk/accounts:
    get:
      operationId: listDeskAccounts
      summary: Each account at current prices, with its drift and why it needs a person
      parameters:
        - $ref: '#/components/parameters/Limit'
        - $ref: '#/components/parameters/DeskOffset'
        - $ref: '#/components/parameters/DeskSearch'
        - $ref: '#/components/parameters/Status'
        - $ref: '#/components/parameters/DeskMarket'
        - $ref: '#/components/parameters/DeskModel'
        - { name: stage, in: query, schema: { $ref: 'schemas/desk.json#/$defs/stage' } }
        - { name: investorIds, in: query, description: 'Only these accounts, as a JSON array such as ["ada"].', schema: { type: string } }
        - name: attention
          in: query
          description: Only the accounts with this reason, or with any.
          schema: { anyOf: [{ const: ANY }, $ref: 'schemas/desk.json#/$defs/reason'] }
        - name: sort
          in: query
          description: >-
            The default is investorId, or with the parameter attention, attention: the most serious first, and then the largest.
            Absent figures come last in either order, and ties go by investorId.
          schema: { enum: [investorId, marketId, modelId, status, stage, value, cash, drift, attention] }
        - { name: order, in: query, schema: { enum: [ascending, descending], default: ascending } }
      responses:
        '200': { description: A page., content: { application/json: { schema: { $ref: 'schemas/desk.json#/$defs/accounts' } } } }
        default: { $ref: '#/components/responses/Error' }
  /api/v1/desk/approvals:
    get:
      operationId: listDeskApprovals
      summary: The allocations that an approval would turn into orders now
      description: The largest benefit comes first. Those without one follow, by turnover. Amounts are compared as they are, whatever their currency.
      parameters:
        - $ref: '#/components/parameters/Limit'
        - $ref: '#/components/parameters/DeskOffset'
        - $ref: '#/components/parameters/DeskSearch'
        - $ref: '#/components/parameters/DeskMarket'
        - $ref: '#/components/parameters/DeskModel'
      responses:
        '200': { description: A page., content: { application/json: { schema: { $ref: 'schemas/desk.json#/$defs/approvals' } } } }
        default: { $ref: '#/components/responses/Error' }
  /api/v1/overview:
    get:
      operationId: overview
      summary: The cluster's load, statuses, markets, guarded prices and recent rejections
      responses:
        '200': { description: The overview., content: { application/json: { schema: { $ref: schemas/overview.json } } } }
        default: { $ref: '#/components/responses/Error' }
  /health:
    get:
      operationId: health
      summary: Liveness and readiness together
      security: []
      responses:
        '200': { $ref: '#/components/responses/Health' }
        '503': { $ref: '#/components/responses/Health' }
  /health/liveness:
    get:
      operationId: liveness
      summary: Whether the process should be left running
      security: []
      responses:
        '200': { $ref: '#/components/responses/Health' }
        '503': { $ref: '#/components/responses/Health' }
  /health/readiness:
    get:
      operationId: readiness
      summary: Whether events are being processed
      security: []
      responses:
        '200': { $ref: '#/components/responses/Health' }
        '503': { $ref: '#/components/responses/Health' }
  /prometheus:
    get:
      operationId: metrics
      summary: Metrics
      security: []
      responses:
        '200': { description: Prometheus's text format., content: { text/plain: { schema: { type: string } } } }
components:
  securitySchemes:
    token: { type: http, scheme: bearer, description: 'The value of REBALANCER_API_TOKEN, which has the role admin.' }
    oidc:
      type: http
      scheme: bearer
      bearerFormat: JWT
      description: >-
        A JWT of api.oidc.issuer for api.oidc.audience. A reader may read, solve, and ask for a what-if or a frontier.
        A trader may also approve, pause, resume and send activity. All else needs an admin.
  parameters:
    Deposit:
      name: deposit
      in: query
      description: Cash to add to the account first. A negative amount is a withdrawal, and lowers the reserve unless the body states one.
      schema: { type: number, default: 0 }
    GainsYear: { name: year, in: query, description: "The account's year that starts in this one, on its yearStart. Not with from or to.", schema: { type: integer, minimum: 1, maximum: 9999 } }
    SoldFrom: { name: from, in: query, description: The first day of sale., schema: { type: string, format: date } }
    SoldTo: { name: to, in: query, description: The last day of sale., schema: { type: string, format: date } }
    RecordFrom: { name: from, in: query, description: 'The earliest time, in ISO 8601. A date is the start of that day in UTC.', schema: { type: string } }
    RecordTo: { name: to, in: query, description: 'The latest time, in ISO 8601. A date is the end of that day in UTC.', schema: { type: string } }
    TimeOrder: { name: order, in: query, description: Oldest or newest first., schema: { enum: [asc, desc, ascending, descending], default: asc } }
    After: { name: after, in: query, description: As it is in the next of a page., schema: { type: string } }
    DeskOffset: { name: offset, in: query, schema: { type: integer, minimum: 0, default: 0 } }
    DeskSearch: { name: search, in: query, description: "Part of an investor's, a market's or a model's id, in any case.", schema: { type: string } }
    DeskMarket: { name: marketId, in: query, schema: { type: string } }
    DeskModel: { name: modelId, in: query, description: 'The accounts that follow this model, or a blend that has it as a part.', schema: { type: string } }
    OrderInvestor: { name: investorId, in: query, schema: { type: string } }
    OrderMarket: { name: marketId, in: query, schema: { type: string } }
    OrderState: { name: state, in: query, schema: { $ref: 'schemas/orders.json#/$defs/state' } }
    OrderSymbol: { name: symbol, in: query, schema: { type: string } }
    OrderSide: { name: side, in: query, schema: { $ref: 'schemas/common.json#/$defs/side' } }
    Sequence:
      name: sequence
      in: path
      required: true
      description: That of the allocation. If lost state has made it occur twice, the newest between from and to counts.
      schema: { type: integer, minimum: 0 }
    MarketId: { name: id, in: path, required: true, description: The marketId., schema: { type: string } }
    ModelId: { name: id, in: path, required: true, description: The modelId., schema: { type: string } }
    InvestorId: { name: id, in: path, required: true, description: The investorId., schema: { type: string } }
    IdempotencyKey:
      name: Idempotency-Key
      in: header
      description: Any text that is unique to this write. A retry with the same key and document counts once.
      schema: { type: string }
    Limit: { name: limit, in: query, schema: { type: integer, minimum: 1, maximum: 1000, default: 100 } }
    Status: { name: status, in: query, schema: { $ref: 'schemas/common.json#/$defs/status' } }
  requestBodies:
    Pause: { content: { application/json: { schema: { $ref: 'schemas/pause.json#/$defs/request' } } } }
    Model: { required: true, content: { application/json: { schema: { $ref: schemas/model.json } } } }
    Subscription: { required: true, content: { application/json: { schema: { $ref: schemas/subscription.json } } } }
  responses:
    Accepted: { description: Kafka has acknowledged the write., content: { application/json: { schema: { $ref: schemas/receipt.json } } } }
    Allocation: { description: The allocation., content: { application/json: { schema: { $ref: schemas/allocation.json } } } }
    Table:
      description: A name that a spreadsheet would run as a formula gets an apostrophe in front.
      content: { text/csv: { schema: { type: string } } }
    Pause: { description: The state in force., content: { application/json: { schema: { $ref: schemas/pause.json } } } }
    Summaries: { description: A page., content: { application/json: { schema: { $ref: schemas/summaries.json } } } }
    Health:
      description: UP with 200, or DOWN with 503.
      content: { application/json: { schema: { type: object, required: [status], properties: { status: { type: string } } } } }
    Error:
      description: >-
        400 bad input, 401 no token or a wrong one, 403 a missing role, another origin or another host name, 404 no such thing, 409 a market, model or price is still missing, or an approval is refused,
        413 above 16 MiB, 429 busy, 503 Kafka, the OIDC issuer, the holder of a book or the record out of reach. The last two carry Retry-After.
      content: { application/problem+json: { schema: { $ref: schemas/error.json } } }
