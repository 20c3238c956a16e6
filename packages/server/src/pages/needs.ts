// What a call to an operation needs besides its values, and how much of that the form of the help page can give.
import { type WireDemand, wireDemandsOf } from '@soapchain/wsdl/internal';
import type { Site } from '../routing/site.ts';

/** The credentials that the form can send: HTTP Basic, a bearer token, or a UsernameToken as text or as a digest. */
export type Scheme = 'none' | 'basic' | 'bearer' | 'text' | 'digest';

export interface Needs {
  /** In words. */
  readonly texts: readonly string[];
  readonly scheme: Scheme;
  /** Whether no request from the form can pass. */
  readonly isBeyondForm: boolean;
  /** The namespace of WS-Addressing, if a request must have its headers. */
  readonly addressing: string | undefined;
  /** What a client lists in `importers`, each with its entry point, and whether the sample has its headers. */
  readonly importers: readonly (readonly [name: string, entry: string, isInSample: boolean])[];
}

type Assertion = WireDemand['assertion'];

const SUBMISSION = 'http://schemas.xmlsoap.org/ws/2004/08/addressing';

/** The extensions that a WSDL names in its `chain` element, and that no policy assertion stands for. */
const DESCRIBED: Readonly<Record<string, { text: string; scheme?: Scheme; entry?: string }>> = {
  httpBasic: { text: 'A user name and a password, by HTTP Basic.', scheme: 'basic' },
  bearer: { text: 'A bearer token.', scheme: 'bearer' },
  authHeader: { text: 'Credentials in a SOAP header. Put yours into the Header of the sample.' },
  sessionTicket: { text: 'A session ticket in a SOAP header. Log in first, and put it into the Header of the sample.' },
  hmacHeader: { text: 'An HMAC of the message, made with a shared secret.', entry: 'auth' },
};

const WORDS: readonly (readonly [RegExp, string])[] = [
  [/^AsymmetricBinding/, 'WS-Security: a message that is signed or encrypted with certificates'],
  [/^SymmetricBinding/, 'WS-Security: a message that is signed or encrypted with a shared key'],
  [/^TransportBinding/, 'WS-Security: a Timestamp'],
  [/SupportingTokens \(UsernameToken\)$/, 'WS-Security: a user name and a password'],
  [/SupportingTokens/, 'WS-Security: a token'],
  [/Addressing$/, 'the headers of WS-Addressing'],
];

const has = ({ name, nested }: Assertion, wanted: string): boolean =>
  name === wanted || nested.some((it) => has(it, wanted));

const isPassword = ({ text }: WireDemand): boolean => text.endsWith('SupportingTokens (UsernameToken)');

/** A browser does HTTP authentication by itself. */
const isForForm = (demand: WireDemand): boolean =>
  isPassword(demand) ||
  demand.shownBy === 'authorization' ||
  /^(TransportBinding|(Using)?Addressing)$/.test(demand.assertion.name);

function wordsOf({ text }: WireDemand): string {
  const words = WORDS.find(([pattern]) => pattern.test(text))?.[1];
  return words ? `${words} [${text}]` : text;
}

/** @param described the names in the operation's `chain` element */
export function needsOf({ published, chains }: Site, name: string, described: readonly string[]): Needs {
  const { contract, ports, demanding } = published;
  const port = ports.find(({ operations }) => operations.some((it) => it.name === name));
  const operation = port?.operations.find((it) => it.name === name);
  const offered = port && operation ? wireDemandsOf({ contract, ports: [port], operation }) : [];
  const ways = offered.some((way) => way.length === 0) ? [] : offered;
  const way = ways.find((it) => it.every(isForForm)) ?? ways[0] ?? [];
  const known = described.flatMap((it) => (Object.hasOwn(DESCRIBED, it) ? { name: it, ...DESCRIBED[it] } : []));
  const password = way.find(isPassword);
  const addressing = way.find(({ assertion }) => assertion.name.endsWith('Addressing'))?.assertion.namespace;
  // A mock, or a service behind a gateway, publishes a policy that it does not enforce itself.
  const enforces = chains.explain(name).some(({ layer }) => layer !== undefined);
  const isBeyondForm = demanding.has(name) || (enforces && !way.every(isForForm));
  const alternatives = [...new Set(ways.map((it) => it.map(wordsOf).join(', and ')))];
  const unnamed = demanding.has(name) && !known.some(({ entry }) => entry);
  const importers = way.flatMap(({ importer }) =>
    importer ? [[...importer, importer[0] === 'addressing'] as const] : [],
  );
  return {
    texts: [
      ...alternatives.map((text, index) => `${index === 0 ? text[0].toUpperCase() + text.slice(1) : `Or ${text}`}.`),
      ...known.map(({ text }) => text),
      ...(unnamed
        ? [
            `The client's side of an extension that the WSDL marks as required. The service runs ${described.join(', ')}.`,
          ]
        : []),
    ],
    scheme:
      password && !isBeyondForm
        ? has(password.assertion, 'HashPassword')
          ? 'digest'
          : 'text'
        : (known.find(({ scheme }) => scheme)?.scheme ?? 'none'),
    isBeyondForm,
    addressing: addressing && (addressing.startsWith(SUBMISSION) ? SUBMISSION : 'http://www.w3.org/2005/08/addressing'),
    importers: [
      ...new Map(importers.map((it) => [it[0], it])).values(),
      ...known.flatMap(({ name, entry }) => (entry ? [[name, entry, false] as const] : [])),
    ],
  };
}
