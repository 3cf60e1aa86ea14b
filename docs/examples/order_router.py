"""Takes Rebalancer's orders to a broker, and reports the fills. Replace StandInBroker with yours.

    /usr/bin/python3 order_router.py [BOOTSTRAP_SERVERS [GROUP]]

An order's offset is committed only once Kafka has its reports, so after a crash the order comes
again. That is safe: the broker is asked for the orderId before it is placed, and the reports have
the same activityIds as before, so the service counts them once.

An order that is read late is not placed: its price is old, and a trader may have ended it by hand.
"""

import json
import sys
import time
from datetime import datetime
from decimal import Decimal
from pathlib import Path

from confluent_kafka import Consumer, KafkaException, Producer

MAX_AGE_SECONDS = 60  # A trader must not end or fill by hand an order that is younger.


class StandInBroker:
    """Fills at most 1,000 shares of an order, 500 at a time, and lets the rest expire.

    Like a real broker it outlives this program, so it keeps its orders in a folder.
    """

    def __init__(self, folder):
        self.folder = Path(folder)
        self.folder.mkdir(exist_ok=True)

    def knows(self, cl_ord_id):
        return (self.folder / f"{cl_ord_id}.json").exists()

    def place(self, cl_ord_id, order):
        left, now = min(order["shares"], 1000), int(time.time() * 1000)
        executions = []
        while left > 0:
            shares = min(left, 500)
            left -= shares
            executions.append({"id": len(executions) + 1, "shares": shares, "fee": 0,
                               "price": order["referencePrice"], "time": now})
        draft = self.folder / "draft"
        draft.write_text(to_json({"executions": executions, "text": "expired", "time": now}))
        draft.rename(self.folder / f"{cl_ord_id}.json")

    def await_end(self, cl_ord_id):
        time.sleep(0.2)
        return from_json((self.folder / f"{cl_ord_id}.json").read_text())


def from_json(text):
    return json.loads(text, parse_float=Decimal)  # so that fractions of a share add up


def to_json(value):
    return json.dumps(value, default=float)


def lots_between(lots, start, end):
    """The tax lots of a sale's shares from number start to end, since a fill may be a part."""
    for lot in lots:
        shares = min(end, lot["shares"]) - max(start, 0)
        if shares > 0:
            yield {"id": lot["id"], "shares": shares}
        start, end = start - lot["shares"], end - lot["shares"]


def reports(order, outcome):
    """The activity for an order. All of it comes from the broker, so that a repeat is the same."""
    ids = {"investorId": order["investorId"], "orderId": order["orderId"]}
    filled = 0
    for execution in outcome["executions"]:
        shares = execution["shares"]
        # For an asset in another currency than the market's, add exchangeRate or settledAmount.
        yield {**ids, "activityId": f"{order['orderId']}-{execution['id']}", "type": "FILL",
               "symbol": order["symbol"], "side": order["side"], "shares": shares,
               "price": execution["price"], "fee": execution["fee"], "timestamp": execution["time"],
               "taxLots": list(lots_between(order.get("taxLots", []), filled, filled + shares))}
        filled += shares
    if filled < order["shares"]:
        yield {**ids, "activityId": f"{order['orderId']}-end", "type": "ORDER_END",
               "filledShares": filled, "reason": outcome["text"], "timestamp": outcome["time"]}


def is_too_old(order):
    sent = datetime.fromisoformat(order["timestamp"].replace("Z", "+00:00"))
    return time.time() - sent.timestamp() > MAX_AGE_SECONDS


def raise_on_failure(error, _message):
    if error:
        raise KafkaException(error)


def main(servers="127.0.0.1:9092", group="order-router"):
    broker = StandInBroker("stand-in-broker")
    producer = Producer({
        "bootstrap.servers": servers,
        "enable.idempotence": True,
        "partitioner": "murmur2_random",  # Java's, so that an investor's activity stays in order
    })
    consumer = Consumer({
        "bootstrap.servers": servers,
        "group.id": group,
        "group.instance.id": group,  # one copy runs, and a restart takes over at once
        "isolation.level": "read_committed",  # or it would place orders that were rolled back
        "enable.auto.commit": False,
        "auto.offset.reset": "earliest",
    })
    consumer.subscribe(["rebalancer.orders"])
    while True:
        message = consumer.poll(1)
        if message is None:
            continue
        raise_on_failure(message.error(), message)
        order = from_json(message.value())
        order_id = order["orderId"]  # the broker's ClOrdID
        if broker.knows(order_id):
            step = "known"
        elif is_too_old(order):
            step = "dropped"
        else:
            step = "placed"
            broker.place(order_id, order)
        print(order_id, step, order["side"], order["shares"], order["symbol"], flush=True)
        # One order at a time. If yours take minutes, work on several, and commit only up to the
        # oldest that has not ended.
        if step == "dropped":
            outcome = {"executions": [], "text": "too old to place", "time": order["timestamp"]}
        else:
            outcome = broker.await_end(order_id)
        for report in reports(order, outcome):
            producer.produce("rebalancer.activity", to_json(report), order["investorId"],
                             on_delivery=raise_on_failure)
        producer.flush()
        consumer.commit(message, asynchronous=False)


if __name__ == "__main__":
    main(*sys.argv[1:])
