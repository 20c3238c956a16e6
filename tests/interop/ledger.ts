// The values and the service that the peers are tried against.
import { defineContract, type Extension, xs } from 'soapchain';
import { serve } from '../support/harness.ts';

/** Each is spoiled by an obvious mapping: a double, a trimmed zero, a time in UTC, a one-byte or two-byte character. */
export const ENTRY = {
  Id: 9007199254740993n,
  Amount: '0.10',
  At: '2024-02-29T23:59:58+05:30',
  Memo: 'Привет, 世界 𝄞 <&>',
};

/** A .NET DateTime has no offset of its own: it keeps one only by running in a zone that has it. */
export const IN_ENTRY_ZONE = { TZ: 'Asia/Kolkata' };

export const SOAP_VERSIONS = ['1.1', '1.2'] as const;

const Entry = xs.object('Entry', { Id: xs.long, Amount: xs.decimal, At: xs.dateTime, Memo: xs.string });

export const ledger = defineContract({
  name: 'Ledger',
  namespace: 'urn:ledger',
  operations: {
    Echo: {
      input: { entry: Entry },
      output: { EchoResult: Entry },
      headers: { input: { Session: { Token: xs.string } }, output: { Receipt: { Token: xs.string } } },
    },
    Refuse: { input: { reason: xs.string }, output: {}, faults: { Refusal: { Limit: xs.decimal } } },
  },
});

/** Our service. `received` collects what the handler of Echo was given. */
export async function serveLedger(extensions: Extension[] = []) {
  const received: unknown[] = [];
  const served = await serve(ledger, {
    extensions,
    handlers: {
      Echo({ entry }, call) {
        const token = call.headers.Session?.Token;
        received.push({ entry, token, soapVersion: call.request.soapVersion });
        call.replyHeaders.Receipt = { Token: `for ${token}` };
        return { EchoResult: entry };
      },
      Refuse({ reason }, call) {
        throw call.fault(reason, { code: 'Client', detail: { Refusal: { Limit: '0.10' } } });
      },
    },
  });
  return { ...served, received };
}

/** What each driver prints once it has called Echo and Refuse. */
export const ledgerReport = (soapVersion: string) => ({
  entry: { ...ENTRY, Id: String(ENTRY.Id) },
  receipt: 'for ключ',
  fault: { code: soapVersion === '1.1' ? 'Client' : 'Sender', reason: 'нет денег', limit: '0.10' },
});
