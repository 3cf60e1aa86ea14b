$schema: https://json-schema.org/draft/2020-12/schema
title: The desk's figures
type: object
required: [accounts, unvalued, totals, attention, needingAttention, awaitingApproval, accountsWithOpenOrders]
properties:
  accounts: { $ref: 'common.json#/$defs/count' }
  unvalued: { type: integer, description: "The accounts that lack a market, or a holding's listing, price or exchange rate." }
  totals:
    description: One for each currency, by name. An account whose market is missing is in none.
    type: array
    items:
      type: object
      required: [accounts, unvalued, value, cash, fees, taxes, turnover, realisedGain, accountsWithGainsTax]
      properties:
        currency: { type: string, description: Absent for the markets that state none. }
        accounts: { $ref: 'common.json#/$defs/count' }
        unvalued: { type: integer, description: 'Those of the accounts that are in neither the value nor the cash.' }
        value: { type: number, description: Cash and holdings at the last good prices and rates. }
        cash: { type: number }
        fees: { type: number, description: "This and the next three add up each account's yearToDate, unless its year has ended by the clock." }
        taxes: { type: number, description: Taxes on trades. The tax on gains is not among them. }
        turnover: { type: number }
        realisedGain: { type: number, description: 'Net of losses, and only of the accounts with a gainsTax: no other records its gains.' }
        accountsWithGainsTax: { $ref: 'common.json#/$defs/count' }
  attention:
    description: The number of accounts with each reason that occurs, the most serious first. An account may have several.
    type: object
    propertyNames: { $ref: '#/$defs/reason' }
    additionalProperties: { $ref: 'common.json#/$defs/count' }
  needingAttention: { type: integer, description: The accounts with at least one reason. }
  awaitingApproval: { type: integer, description: The total of /desk/approvals. }
  accountsWithOpenOrders: { $ref: 'common.json#/$defs/count' }
$defs:
  reason:
    description: Why an account needs a person, the most serious first.
    enum:
      - OVERDRAWN # its cash is negative
      - NO_ANSWER # the status is UNKNOWN
      - RULES_CONFLICT # the status is INFEASIBLE
      - ORDERS_OVERDUE # open for more than 15 minutes
      - ORDERS_UNFILLED # three batches in a row
      - ORDERS_WITHHELD # by the service, as while activity waits for the schema registry
      - MARKET_MISSING
      - MODEL_MISSING # its model, or a part of it
      - MODEL_MISFIT # its model does not fit its own terms or its market
      - TERMS_MISFIT # its terms do not fit its market
      - UNLISTED_HOLDING
      - PRICE_MISSING
      - MARKET_HALTED # by a price guard
      - PRICE_UNTRUSTED # a holding's price or exchange rate is stale or suspect
      - MARKET_PAUSED # and the account has trades to send
      - PRICE_TOO_OLD # for the orders that it has to send
      - APPROVAL_EXPIRED # its trades are too old to approve, or prices have moved too far
      - BUDGET_USED # 99% or more of a yearly budget
  stage:
    description: Where an account's trading stands.
    enum:
      - TO_APPROVE # it is in /desk/approvals
      - ORDERS_OPEN
      - TRADES_PROPOSED # any other trades: its orders are off or about to go out, or a guard holds them back
      - NO_TRADE_NEEDED # OPTIMAL, with no trades
      - HOLDING # HOLD, or FEASIBLE with no trades
      - WAITING
      - BLOCKED # INFEASIBLE or UNKNOWN
  accounts:
    type: object
    required: [items, total]
    properties:
      items:
        type: array
        items:
          type: object
          required: [investorId, marketId, status, stage, hasBenchmark, attention]
          properties:
            investorId: { type: string }
            marketId: { type: string }
            modelId: { type: string }
            currency: { type: string }
            status: { $ref: 'common.json#/$defs/status', description: "The newest allocation's, or WAITING before the first." }
            stage: { $ref: '#/$defs/stage' }
            hasBenchmark: { type: boolean, description: "If so, its allocations' volatility is the tracking error." }
            value: { type: number, description: 'Cash and holdings at the last good prices and rates. Absent if it cannot be valued.' }
            cash: { type: number }
            drift:
              type: number
              description: >-
                The largest distance of an asset's weight from its benchmark weight: 0.02 is 2 points. Weights are fractions of the
                value less the reserve. Absent without a benchmark or a value.
            attention:
              description: The most serious first. Empty for an account that needs nobody.
              type: array
              items:
                type: object
                required: [reason, message]
                properties:
                  reason: { $ref: '#/$defs/reason' }
                  message: { type: string }
      total: { $ref: 'common.json#/$defs/count' }
      next: { $ref: 'common.json#/$defs/next' }
  approvals:
    type: object
    required: [items, total]
    properties:
      items:
        type: array
        items:
          description: The figures are the allocation's, at the prices of its asOf.
          type: object
          required: [investorId, sequence, marketId, fees, taxes, trades, turnover]
          properties:
            investorId: { type: string }
            sequence: { type: integer }
            marketId: { type: string }
            modelId: { type: string }
            currency: { type: string }
            asOf: { $ref: 'common.json#/$defs/instant' }
            benefit: { type: number, description: 'After costs. Absent without an objective, and may be negative for trades that a rule forces.' }
            fees: { type: number }
            taxes: { type: number, description: Taxes on the trades. }
            gainsTax: { type: number, description: 'With a gainsTax, the tax on the gains that the trades realise. Negative for a net loss.' }
            trades: { $ref: 'common.json#/$defs/count' }
            turnover: { type: number, description: The value of the purchases and the sales. }
      total: { $ref: 'common.json#/$defs/count' }
      next: { $ref: 'common.json#/$defs/next' }
