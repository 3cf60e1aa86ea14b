$schema: https://json-schema.org/draft/2020-12/schema
title: Subscription
description: An investor's account and terms in one market. An update without cash changes the terms and keeps the account.
type: object
required: [marketId]
additionalProperties: false
anyOf: [{ required: [targetReturn] }, { required: [benchmark] }, { required: [objective] }, { required: [modelId] }]
# Each kind of gap is refused where it does not apply.
if: { required: [objective] }
then: { properties: { solver: { not: { required: [relativeGap] } } } }
else: { anyOf: [{ required: [modelId] }, { properties: { solver: { not: { required: [absoluteGap] } } } }] }
properties:
  investorId: { $ref: 'common.json#/$defs/name', description: Required unless the path of a request gives it. }
  marketId: { $ref: 'common.json#/$defs/name' }
  modelId: { title: Model, $ref: 'common.json#/$defs/name', description: 'The model to follow. Fields that are given here win over its terms, and within limits one limit at a time.' }
  cash: { type: number, description: Negative for an overdraft. }
  holdings:
    type: array
    items:
      type: object
      required: [symbol, shares]
      additionalProperties: false
      properties:
        symbol: { $ref: 'common.json#/$defs/name' }
        shares: { $ref: 'common.json#/$defs/nonNegative' }
        costBasis: { $ref: 'common.json#/$defs/nonNegative', description: The cost of one share. The default is the first good price. }
        taxLots:
          description: >-
            They add up to the holding's shares. Without them it is one lot of unknown date, which is short-term and the oldest.
            An account may have 20,000.
          type: array
          maxItems: 20000
          items:
            type: object
            required: [shares]
            additionalProperties: false
            properties:
              id: { $ref: 'common.json#/$defs/name' }
              shares: { $ref: 'common.json#/$defs/positive' }
              costBasis: { $ref: 'common.json#/$defs/nonNegative', description: 'The cost of one share, in the market''s currency. The default is the holding''s.' }
              acquired: { $ref: 'common.json#/$defs/date' }
              heldSince: { $ref: 'common.json#/$defs/date', description: The start of the holding period of a lot that has absorbed a washed loss. }
  unlisted:
    description: For a holding that the market lacks. WAIT trades nothing. IGNORE leaves it outside the capital and untraded, and each allocation names it.
    enum: [WAIT, IGNORE]
    default: WAIT
  accountAsOf: { $ref: 'common.json#/$defs/timestamp' }
  reserve:
    $ref: 'common.json#/$defs/money'
    description: >-
      Money that is kept out of the capital, as for a withdrawal. In the service a withdrawal lowers it by as much, and a
      subscription that leaves it out keeps it.
  yearToDate:
    description: >-
      The money used of limits.perYear. The service adds each fill, and starts again on yearStart. A subscription that
      leaves it out keeps it.
    type: object
    additionalProperties: false
    properties:
      fees: { title: Fees so far, $ref: 'common.json#/$defs/money', default: 0 }
      taxes: { title: Taxes so far, $ref: 'common.json#/$defs/money', default: 0 }
      turnover: { title: Turnover so far, $ref: 'common.json#/$defs/money', default: 0 }
      realisedGain: { title: Gains so far, $ref: 'common.json#/$defs/signedMoney', default: 0, description: Net of losses. }
  yearStart: { title: Year starts on, $ref: 'common.json#/$defs/monthDay', default: 01-01, description: The day on which yearToDate starts again. }
  lossSales:
    description: >-
      The date of the last sale at a loss, by symbol. It may not be bought within gainsTax.washSaleDays. The service adds each
      such sale, and a subscription that leaves it out keeps it.
    type: object
    additionalProperties: { $ref: 'common.json#/$defs/date' }
  washableLosses:
    description: >-
      The losses that a later purchase could still wash. The service keeps them for its ledger. They need cash, and an account
      that leaves them out keeps those of the one that it replaces.
    type: array
    items:
      type: object
      additionalProperties: false
      required: [symbol, sold, shares, loss]
      properties:
        symbol: { $ref: 'common.json#/$defs/name' }
        activityId: { $ref: 'common.json#/$defs/name', description: 'That of the sale, whose realised gain a wash restates.' }
        lotId: { $ref: 'common.json#/$defs/name', description: That of the lot that was sold. }
        sold: { type: string, description: "A date, or a time with the offset of the market's time zone." }
        shares: { $ref: 'common.json#/$defs/positive', description: Those that no purchase has replaced yet. }
        loss: { $ref: 'common.json#/$defs/positive', description: The total for these shares. }
        daysHeld: { $ref: 'common.json#/$defs/count', default: 0, description: What a replacement adds to its holding period. }
  gainsTax:
    description: A tax on realised gains that is owed later. It is part of the loss, but is not paid from cash and is not in taxes.
    type: object
    required: [shortTermRate]
    additionalProperties: false
    anyOf: [{ required: [washSaleDays] }, { required: [lossCredit], properties: { lossCredit: { const: 0 } } }]
    properties:
      shortTermRate: { $ref: 'common.json#/$defs/fraction' }
      longTermRate: { $ref: 'common.json#/$defs/fraction', description: For shares held more than a year. The default is shortTermRate. }
      relief: { enum: [FIFO, LIFO, HIFO, LEAST_TAX, AVERAGE], default: FIFO, description: The order in which lots are sold. Ties go to the oldest. }
      lossCredit: { $ref: 'common.json#/$defs/fraction', default: 1, description: The share of a loss's tax value that counts. }
      minLoss: { $ref: 'common.json#/$defs/fraction', default: 0, description: A lot earns a credit only if it has lost this share of its basis. }
      washSaleDays: { $ref: 'common.json#/$defs/count', maximum: 3660, description: '30 in the US, and 0 for no wash-sale rule. Required unless lossCredit is 0.' }
  objective:
    description: >-
      With it the solver minimises a loss in money, so it trades only when that pays. With capital C the loss is
      riskAversion × variance / C − returnWeight × expectedReturn × C + feeWeight × fees + taxWeight × (taxes + gainsTax),
      plus minBenefit × C if there is any trade. Without it the solver minimises the variance.
    type: object
    required: [riskAversion]
    additionalProperties: false
    properties:
      riskAversion: { $ref: 'common.json#/$defs/positive', description: 'About 1 to 5 for a whole portfolio, and 25 to 100 for tracking a benchmark.' }
      returnWeight: { $ref: 'common.json#/$defs/nonNegative', description: 'The default is 0 with a targetReturn or a benchmark, and 1 without.' }
      feeWeight: { $ref: 'common.json#/$defs/nonNegative', default: 1, description: '1 asks a trade to pay for its fees within the market''s period, and 4 within a quarter of it.' }
      taxWeight: { $ref: 'common.json#/$defs/nonNegative', default: 1, description: The same for taxes. }
      minBenefit: { title: Least benefit, $ref: 'common.json#/$defs/fraction', default: 0.0001, description: 'The fraction of capital that a rebalance must gain after its costs, unless a rule forces it.' }
  targetReturn: { type: number, description: The minimum expected return as a fraction of capital. }
  fees: { type: array, items: { $ref: '#/$defs/charge' } }
  feeCap: { $ref: 'common.json#/$defs/fraction', description: 'The fraction of capital that one solve''s fees may take. Without an objective it is set aside, and required if there are fee rules.' }
  taxes: { type: array, items: { $ref: '#/$defs/charge' } }
  taxCap: { $ref: 'common.json#/$defs/fraction', description: 'The same for taxes. Without an objective, the two caps must sum to less than 1.' }
  benchmark:
    description: 'The weights to track, by symbol. The variance is then the tracking variance.'
    type: object
    additionalProperties: { $ref: 'common.json#/$defs/fraction' }
  # The dashboard builds its limit fields from these properties, in this order.
  # The title is the label, and the $ref gives the unit.
  limits:
    description: The investor's mandate. Weights and turnover are fractions of capital.
    type: object
    additionalProperties: false
    properties:
      maxWeight: { title: Largest weight, $ref: 'common.json#/$defs/fraction', description: The maximum weight of each position. }
      minWeight: { title: Smallest weight, $ref: 'common.json#/$defs/fraction', description: The minimum weight of each position that is held. }
      maxPositions: { title: Most positions, $ref: 'common.json#/$defs/count', description: The maximum number of assets held. }
      minCash: { title: Least cash, $ref: 'common.json#/$defs/fraction', description: 'The minimum weight of the riskless part. With an objective, of the cash that is left after fees and taxes.' }
      maxCash: { title: Most cash, $ref: 'common.json#/$defs/fraction', description: 'The maximum weight of the riskless part, which is the budget left uninvested.' }
      maxTurnover: { title: Most turnover, $ref: 'common.json#/$defs/ratio', description: The maximum value of all purchases plus all sales. }
      minTradeValue: { title: Smallest trade, $ref: 'common.json#/$defs/money', description: The minimum value of each trade. }
      groups:
        title: Groups
        description: The minimum and maximum total weight of a group of assets, by group name.
        type: object
        additionalProperties:
          type: object
          additionalProperties: false
          properties:
            min: { $ref: 'common.json#/$defs/fraction' }
            max: { $ref: 'common.json#/$defs/fraction' }
      assets:
        title: Single assets
        description: The minimum and maximum weight of one asset, by symbol.
        type: object
        additionalProperties:
          type: object
          additionalProperties: false
          properties:
            min: { $ref: 'common.json#/$defs/fraction' }
            max: { $ref: 'common.json#/$defs/fraction', description: Takes the place of maxWeight. }
      exclude: { title: Excluded symbols, $ref: 'common.json#/$defs/names', description: 'Symbols that are sold down to less than one lot, or with sellRemainders to 0, and not bought.' }
      locked: { title: Locked symbols, $ref: 'common.json#/$defs/names', description: Symbols that may not be traded. }
      noBuy: { title: Never buy, $ref: 'common.json#/$defs/names', description: Symbols that may not be bought. }
      noSell: { title: Never sell, $ref: 'common.json#/$defs/names', description: Symbols that may not be sold. }
      only: { title: Only side, $ref: 'common.json#/$defs/side', description: The one side that may be traded. }
      perYear:
        title: Yearly budgets
        description: The money that a year's trades may use. A solve may use what yearToDate leaves of each.
        type: object
        additionalProperties: false
        properties:
          fees: { title: Fees a year, $ref: 'common.json#/$defs/money' }
          taxes: { title: Taxes a year, $ref: 'common.json#/$defs/money' }
          turnover: { title: Turnover a year, $ref: 'common.json#/$defs/money', description: The value of all purchases plus all sales. }
          realisedGain: { title: Gains a year, $ref: 'common.json#/$defs/money', description: Net of losses. It needs gainsTax. }
  tolerance:
    description: >-
      If the account as it stands misses a limit by no more than this, the limit moves to where the account stands. If by
      more, it applies in full.
    type: object
    additionalProperties: false
    properties:
      weight: { title: Weight tolerance, $ref: 'common.json#/$defs/fraction', default: 0, description: 'For maxWeight, minWeight, assets, groups, minCash and maxCash.' }
      return: { title: Return tolerance, $ref: 'common.json#/$defs/fraction', default: 0, description: For targetReturn. }
  solver:
    type: object
    additionalProperties: false
    properties:
      method: { $ref: 'common.json#/$defs/method', default: AUTO }
      relativeGap: { $ref: 'common.json#/$defs/fraction', default: 0.0001, description: 'Only without an objective: how far an OPTIMAL variance may be above the lower bound, as a fraction of the variance.' }
      absoluteGap: { $ref: 'common.json#/$defs/fraction', default: 0.00001, description: 'Only with an objective: how far an OPTIMAL loss may be above the lower bound, as a fraction of capital.' }
      timeLimitMs: { $ref: 'common.json#/$defs/positive' }
      nodeLimit: { $ref: 'common.json#/$defs/count' }
  policy:
    type: object
    additionalProperties: false
    properties:
      publish: { enum: [ON_CHANGE, ALWAYS], default: ON_CHANGE }
      driftBand: { $ref: 'common.json#/$defs/fraction', description: Hold while every position and the cash are this close to their target weights. }
      cooldownSeconds: { $ref: 'common.json#/$defs/nonNegative', default: 0, description: Hold for this long after a fill. }
      orders: { enum: ['OFF', AUTO, APPROVE], default: 'OFF', description: 'Whether trades become orders never, at once, or when a trader approves them.' }
$defs:
  charge:
    description: 'A fee or tax rule for one trade. The parts are summed. The sum is raised to min, then capped at maxRate times the trade''s value.'
    type: object
    additionalProperties: false
    properties:
      side: { enum: [BUY, SELL, BOTH], default: BOTH }
      symbols: { $ref: 'common.json#/$defs/names', description: The symbols that the rule covers. The default is all. }
      perOrder: { $ref: 'common.json#/$defs/nonNegative' }
      perShare: { $ref: 'common.json#/$defs/nonNegative' }
      rate: { $ref: 'common.json#/$defs/fraction' }
      tiers:
        description: 'Marginal rates on the trade''s value, in ascending order of upTo. The last tier has no upTo.'
        type: array
        items:
          type: object
          required: [rate]
          additionalProperties: false
          properties:
            upTo: { $ref: 'common.json#/$defs/positive' }
            rate: { $ref: 'common.json#/$defs/fraction' }
      power:
        description: coefficient × size^exponent
        type: object
        required: [coefficient, exponent]
        additionalProperties: false
        properties:
          coefficient: { $ref: 'common.json#/$defs/nonNegative' }
          exponent: { type: number, minimum: 0, maximum: 10 }
          of: { enum: [LOTS, VALUE], default: LOTS }
      gainsRate: { $ref: 'common.json#/$defs/fraction', description: The rate on what a sale gains over the cost basis. }
      min: { $ref: 'common.json#/$defs/nonNegative' }
      maxRate: { $ref: 'common.json#/$defs/fraction' }
