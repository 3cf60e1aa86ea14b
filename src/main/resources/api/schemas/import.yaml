$schema: https://json-schema.org/draft/2020-12/schema
title: Files to preview
description: The files and the options of the import command. What is left out is detected.
type: object
required: [files, marketId]
properties:
  files: { type: array, minItems: 1, items: { $ref: '#/$defs/file' } }
  marketId: { $ref: 'common.json#/$defs/name' }
  modelId: { $ref: 'common.json#/$defs/name', description: 'For new accounts, and see existing.' }
  terms: { type: object, description: "Fields of a subscription that win over the model's. For new accounts, and see existing." }
  existing:
    description: What an account that is in the ledger makes of modelId and terms.
    default: KEEP
    enum:
      - KEEP # it takes neither
      - MOVE # it takes both, and keeps its other own terms. With another model it loses its own benchmark.
      - RESET # it takes both, and loses its own terms
  unlisted: { enum: [WAIT, IGNORE], description: IGNORE adds that term to each account that holds a symbol that the market lacks. }
  symbolFile: { $ref: '#/$defs/file', description: "A CSV of the broker's names and the market's symbols." }
  symbols: { $ref: '#/$defs/names', description: "The market's symbol for a broker's name. It wins over the symbolFile." }
  cash: { type: number, description: 'The cash of each account whose files give none, or else of the only account.' }
  cashByAccount: { type: object, additionalProperties: { type: number } }
  accounts: { $ref: '#/$defs/names', description: The investor's id for an account as it is printed. }
  timeZone: { type: string, description: By default the market's. }
  currency: { type: string, description: For a market that states none. }
  encoding: { type: string }
  dateOrder: { enum: [DMY, MDY, YMD] }
  decimalMark: { enum: [POINT, COMMA] }
  sections: { enum: [ACCOUNTS, GROUPS] }
  columns: { $ref: '#/$defs/names', description: 'The header of a column, such as that of shares.' }
  leaveOut: { type: array, items: { type: string } }
  cashSymbols: { type: array, items: { type: string } }
  faceValue: { $ref: 'common.json#/$defs/positive' }
  ignoreTotals: { type: boolean }
$defs:
  names: { type: object, additionalProperties: { type: string } }
  file:
    type: object
    required: [name, content]
    properties:
      name: { type: string }
      content: { type: string, contentEncoding: base64, description: 'Its bytes, in whatever encoding the broker chose.' }
