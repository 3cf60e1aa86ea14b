$schema: https://json-schema.org/draft/2020-12/schema
title: Comparison
description: Two solves from one version of the account and one set of prices. The policy applies to neither.
type: object
required: [accountVersion, current, proposed]
properties:
  asOf: { $ref: 'common.json#/$defs/instant', description: The time of the newest price used. }
  accountVersion: { $ref: 'common.json#/$defs/count' }
  current: { $ref: allocation.json, description: Under the terms in force. It is WAITING if they cannot be solved. }
  proposed: { $ref: allocation.json, description: Under the subscription in the request. }
