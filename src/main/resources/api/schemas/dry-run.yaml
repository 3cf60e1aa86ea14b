$schema: https://json-schema.org/draft/2020-12/schema
title: Dry run
description: What a model's followers would trade at current prices, once any cooldown or open orders have ended.
type: object
required: [accounts, solved, estimated, trading, tradingNow, waiting, infeasible, unknown, orders, totals, items]
properties:
  accounts: { $ref: 'common.json#/$defs/count', description: 'The followers, also through blends.' }
  solved: { $ref: 'common.json#/$defs/count', description: How many of them there was time for. }
  estimated: { type: boolean, description: 'True if only a sample was solved. The counts below and the totals are then scaled to all accounts.' }
  trading: { $ref: 'common.json#/$defs/count' }
  tradingNow: { $ref: 'common.json#/$defs/count', description: Those that would trade without the change. }
  waiting: { $ref: 'common.json#/$defs/count' }
  infeasible: { $ref: 'common.json#/$defs/count' }
  unknown: { $ref: 'common.json#/$defs/count', description: Those whose search found no answer in time. }
  orders: { $ref: 'common.json#/$defs/count' }
  totals:
    description: One for each currency in which an account would trade.
    type: array
    items:
      type: object
      required: [turnover, fees, taxes, gainsTax]
      properties:
        currency: { type: string }
        turnover: { $ref: 'common.json#/$defs/money', description: The value of all purchases and sales. }
        fees: { $ref: 'common.json#/$defs/money' }
        taxes: { $ref: 'common.json#/$defs/money', description: Those that are paid with the trades. }
        gainsTax: { $ref: 'common.json#/$defs/signedMoney', description: 'What the sales will owe, or below 0 their credit.' }
  items:
    description: Of the solved accounts, the 50 with the largest turnover, and then up to 50 that get no allocation.
    type: array
    items:
      type: object
      required: [investorId, status, orders, turnover, fees, taxes, gainsTax]
      properties:
        investorId: { type: string }
        status: { $ref: 'common.json#/$defs/status' }
        orders: { $ref: 'common.json#/$defs/count' }
        message: { type: string }
        currency: { type: string }
        turnover: { $ref: '#/properties/totals/items/properties/turnover' }
        fees: { $ref: '#/properties/totals/items/properties/fees' }
        taxes: { $ref: '#/properties/totals/items/properties/taxes' }
        gainsTax: { $ref: '#/properties/totals/items/properties/gainsTax' }
