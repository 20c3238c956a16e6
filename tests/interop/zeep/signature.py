"""Signs or verifies an envelope with zeep: signature.py sign|verify message.xml key.pem certificate.pem [binary]."""
import sys
from datetime import datetime, timedelta, timezone

import xmlsec
from lxml import etree
from zeep.wsse import utils
from zeep.wsse.signature import BinarySignature, Signature

action, message, key, certificate, *binary = sys.argv[1:]
envelope = etree.parse(message).getroot()
kind = BinarySignature if binary else Signature
signature = kind(key, certificate, signature_method=xmlsec.Transform.RSA_SHA256, digest_method=xmlsec.Transform.SHA256)

if action == "verify":
    signature.verify(envelope)
    print("verified")
else:
    now = datetime.now(timezone.utc)
    times = utils.WSU.Created(now.isoformat()), utils.WSU.Expires((now + timedelta(minutes=5)).isoformat())
    utils.get_security_header(envelope).append(utils.WSU.Timestamp(*times))
    signature.apply(envelope, {})
    sys.stdout.buffer.write(etree.tostring(envelope))
