-- For H2 and PostgreSQL alike. Once released, a migration never changes: add another.
-- H2 cannot roll one back after a kill, so each statement must be safe to run again.
-- Times are epoch milliseconds. Ids and reasons are escaped by SqlText, and documents are JSON.
-- All tables take their id from one counter, in the order of the record topic.

CREATE TABLE IF NOT EXISTS markets (
  version   VARCHAR NOT NULL PRIMARY KEY, -- the SHA-256 of the document
  market_id VARCHAR NOT NULL,
  document  VARCHAR NOT NULL
);

-- A sequence starts again after lost state, so an investor can have the same one twice.
CREATE TABLE IF NOT EXISTS decisions (
  id                BIGINT  NOT NULL PRIMARY KEY,
  investor_id       VARCHAR NOT NULL,
  sequence          BIGINT  NOT NULL,
  decided_at        BIGINT  NOT NULL,
  market_id         VARCHAR NOT NULL,
  market_version    VARCHAR NOT NULL,
  cause_type        VARCHAR NOT NULL,
  cause_activity_id VARCHAR,
  cause_topic       VARCHAR, -- null, with the next two, if no Kafka record caused it
  cause_partition   INTEGER,
  cause_offset      BIGINT,
  cause_at          BIGINT  NOT NULL,
  approved_by       VARCHAR,
  allocation        VARCHAR, -- null only if it could not be written, as the log then says
  problem           VARCHAR  -- without its market; null likewise
);
CREATE INDEX IF NOT EXISTS decisions_by_time ON decisions (investor_id, decided_at, id);
CREATE INDEX IF NOT EXISTS decisions_by_sequence ON decisions (investor_id, sequence, id);

CREATE TABLE IF NOT EXISTS orders (
  id              BIGINT           NOT NULL PRIMARY KEY,
  order_id        VARCHAR          NOT NULL UNIQUE,
  decision_id     BIGINT           NOT NULL,
  investor_id     VARCHAR          NOT NULL,
  market_id       VARCHAR          NOT NULL,
  sequence        BIGINT           NOT NULL,
  symbol          VARCHAR          NOT NULL,
  side            VARCHAR          NOT NULL,
  shares          ${decimal}       NOT NULL,
  reference_price DOUBLE PRECISION NOT NULL,
  currency        VARCHAR,
  sent_at         BIGINT           NOT NULL,
  document        VARCHAR          NOT NULL, -- as on the orders topic
  state           VARCHAR          NOT NULL, -- OPEN, FILLED or ENDED
  filled_shares   ${decimal}       NOT NULL,
  ended_at        BIGINT,
  reason          VARCHAR
);
CREATE INDEX IF NOT EXISTS orders_by_decision ON orders (decision_id);
CREATE INDEX IF NOT EXISTS orders_by_time ON orders (sent_at, id);
CREATE INDEX IF NOT EXISTS orders_by_investor ON orders (investor_id, sent_at, id);
CREATE INDEX IF NOT EXISTS orders_by_market ON orders (market_id, sent_at, id);
CREATE INDEX IF NOT EXISTS orders_by_state ON orders (state, sent_at, id);

-- How many rows of orders there are, so that a list's total needs no scan.
CREATE TABLE IF NOT EXISTS order_counts (
  market_id VARCHAR NOT NULL,
  state     VARCHAR NOT NULL,
  orders    BIGINT  NOT NULL,
  PRIMARY KEY (market_id, state)
);

-- An activityId can be used again once it is forgotten, so it is no key.
CREATE TABLE IF NOT EXISTS activity (
  id               BIGINT  NOT NULL PRIMARY KEY,
  entry_key        UUID    NOT NULL UNIQUE, -- finds the row when its status changes
  investor_id      VARCHAR NOT NULL,
  occurred_at      BIGINT  NOT NULL, -- the event's own time
  received_at      BIGINT  NOT NULL,
  type             VARCHAR NOT NULL, -- an activity's type, ORDER_END, SUBSCRIPTION or UNSUBSCRIBE
  -- An activity is WAITING, BOOKED, SKIPPED, REFUSED, PENDING or CANCELLED.
  -- A subscription is WAITING (for its market), ACCEPTED or REFUSED. The others are ACCEPTED.
  status           VARCHAR NOT NULL,
  activity_id      VARCHAR,
  made_by          VARCHAR, -- from the Kafka header Rebalancer-User; null without one
  source_topic     VARCHAR, -- null, with the next two, if it came from no Kafka record
  source_partition INTEGER,
  source_offset    BIGINT,
  order_id         VARCHAR, -- of a fill or an ORDER_END
  symbol           VARCHAR, -- with the next three, of a fill
  side             VARCHAR,
  shares           ${decimal},
  is_correction    BOOLEAN,
  document         VARCHAR  -- null for an UNSUBSCRIBE
);
CREATE INDEX IF NOT EXISTS activity_by_time ON activity (investor_id, occurred_at, id);
CREATE INDEX IF NOT EXISTS activity_by_order ON activity (order_id);

CREATE TABLE IF NOT EXISTS pauses (
  id          BIGINT  NOT NULL PRIMARY KEY,
  entry_key   UUID    NOT NULL UNIQUE,
  market_id   VARCHAR NOT NULL,
  paused      BOOLEAN NOT NULL, -- false for a resume
  made_by     VARCHAR NOT NULL,
  reason      VARCHAR,
  occurred_at BIGINT  NOT NULL
);

-- How far the record topic has been read. It has one row, written with the rows that it covers.
CREATE TABLE IF NOT EXISTS feed_position (
  topic       VARCHAR, -- null, with its id, until the first write
  topic_id    VARCHAR,
  next_offset BIGINT NOT NULL,
  next_id     BIGINT NOT NULL,
  last_offset BIGINT, -- with its hash, of the last value read, to notice a topic that was truncated
  last_hash   BIGINT
);
INSERT INTO feed_position (next_offset, next_id)
SELECT 0, 1 WHERE NOT EXISTS (SELECT 1 FROM feed_position);

-- The first parts of an entry that was too large for one Kafka record, until its last part comes.
CREATE TABLE IF NOT EXISTS feed_parts (
  entry_key UUID    NOT NULL,
  part      INTEGER NOT NULL,
  content   BYTEA   NOT NULL,
  PRIMARY KEY (entry_key, part)
);

-- What the record is known to lack.
CREATE TABLE IF NOT EXISTS feed_gaps (
  id          BIGINT  NOT NULL PRIMARY KEY,
  found_at    BIGINT  NOT NULL,
  description VARCHAR NOT NULL
);
