$schema: https://json-schema.org/draft/2020-12/schema
title: Preview of an import
type: object
required: [time, accounts, notes, refusals]
properties:
  time: { $ref: 'common.json#/$defs/instant', description: A moment before the ledger was read. }
  accounts: { type: array, items: { $ref: '#/$defs/account' }, description: "In the files' order, without those that were refused." }
  notes: { type: array, items: { $ref: '#/$defs/note' } }
  refusals: { type: array, items: { $ref: '#/$defs/note' }, description: 'One without an investorId is of a whole file, and no account can then be sent.' }
$defs:
  texts: { type: array, items: { type: string } }
  note:
    type: object
    required: [file, line, message]
    properties:
      file: { type: string }
      line: { type: integer, description: 0 for the whole file. }
      investorId: { type: string }
      message: { type: string }
  account:
    type: object
    required: [investorId, files, change, holdings, unlisted, ownTerms, droppedTerms, warnings, problems]
    properties:
      investorId: { type: string }
      files: { $ref: '#/$defs/texts' }
      change: { enum: [NEW, DIFFERS, SAME], description: 'SAME if the cash, the holdings, the market and the terms agree with the ledger.' }
      cash: { type: number, description: Absent if nobody has stated it. }
      accountAsOf: { $ref: 'common.json#/$defs/instant' }
      ledger:
        description: The account that would be replaced.
        type: object
        required: [marketId, cash, accountVersion]
        properties:
          marketId: { type: string }
          modelId: { type: string }
          cash: { type: number }
          accountAsOf: { $ref: 'common.json#/$defs/instant' }
          accountVersion: { type: integer }
      holdings:
        type: array
        items:
          type: object
          required: [symbol, differs]
          properties:
            symbol: { type: string }
            file: { $ref: '#/$defs/figures' }
            ledger: { $ref: '#/$defs/figures' }
            differs: { type: array, items: { enum: [SHARES, COST, LOTS] }, description: 'A cost or lots that the file lacks get a warning instead.' }
      unlisted: { $ref: '#/$defs/texts', description: The symbols that the market lacks. }
      modelId: { type: string }
      ownTerms: { $ref: '#/$defs/texts', description: "The terms that would win over the model's, such as limits.maxWeight." }
      droppedTerms: { $ref: '#/$defs/texts', description: Its own terms that would be removed or replaced. }
      orders: { enum: ['OFF', AUTO, APPROVE], description: The policy that would be in force. }
      warnings:
        type: array
        items:
          type: object
          required: [reason, message]
          properties:
            reason: { enum: [OLDER_FILE, UNDATED_FILE, OPEN_ORDERS, OTHER_MARKET, LOTS_LOST, COST_LOST, MODEL_FAULT] }
            message: { type: string }
      problems: { $ref: '#/$defs/texts', description: Why it cannot be sent. }
      subscription: { $ref: subscription.json, description: What to PUT. Absent if there is a problem. }
  figures:
    type: object
    required: [shares, lots]
    properties:
      shares: { type: number }
      costBasis: { type: number, description: The mean cost of one share. }
      lots: { type: integer, description: 0 for a holding that is one undated lot. }
