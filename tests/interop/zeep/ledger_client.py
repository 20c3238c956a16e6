"""Calls our ledger and prints what it got as JSON. Arguments: the URL of the WSDL, the SOAP version."""

import json
import sys
from datetime import datetime
from decimal import Decimal

import zeep

wsdl, version = sys.argv[1:]
ledger = zeep.Client(wsdl).bind("Ledger", "LedgerSoap12" if version == "1.2" else "LedgerSoap")

reply = ledger.Echo(
    entry={
        "Id": 9007199254740993,
        "Amount": Decimal("0.10"),
        "At": datetime.fromisoformat("2024-02-29T23:59:58+05:30"),
        "Memo": "Привет, 世界 𝄞 <&>",
    },
    _soapheaders={"Session": {"Token": "ключ"}},
)
entry = reply.body.EchoResult

fault = None
try:
    ledger.Refuse(reason="нет денег")
except zeep.exceptions.Fault as error:
    fault = {
        "code": error.code.split(":")[-1],
        "reason": error.message,
        "limit": error.detail.findtext("{urn:ledger}Refusal/{urn:ledger}Limit"),
    }

print(
    json.dumps(
        {
            "entry": {"Id": str(entry.Id), "Amount": str(entry.Amount), "At": entry.At.isoformat(), "Memo": entry.Memo},
            "receipt": reply.header.Receipt.Token,
            "fault": fault,
        }
    )
)
