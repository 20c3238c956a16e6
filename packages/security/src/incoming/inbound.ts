import type { KeyObject } from 'node:crypto';
import { type Limits, SoapchainError } from '@soapchain/core';
import type { XmlElement } from '@soapchain/xml';
import type { CipherName, DigestName } from '../algorithms.ts';
import { quoted, refusal } from '../algorithms.ts';
import type { Certificate } from '../keys/certificate.ts';
import { WSU, XENC } from '../namespaces.ts';
import { childrenIf, type Envelope } from '../parts.ts';
import type { Assertion, Confirmation } from '../saml/assertion.ts';
import type { Settings } from '../settings.ts';
import type { Secret, Sharing } from '../tokens/secret.ts';

export type InboundLimits = Pick<Limits, 'signatureReferences' | 'signatureTransforms' | 'depth' | 'attributes'>;

/** A public key that an assertion names. */
export interface HolderKey {
  readonly publicKey: KeyObject;
  readonly certificate?: Certificate;
}

/** An assertion whose issuer and conditions have passed. Its sender has yet to show that it may use it. */
interface Presented {
  /** The element of the Security header that is the assertion, or holds it encrypted. */
  readonly carrier: XmlElement;
  readonly assertion: Assertion;
  readonly issuer: Certificate;
  readonly usable: readonly Confirmation[];
  readonly publicKeys: readonly HolderKey[];
  readonly hasSecret: boolean;
}

export const isByHolder = ({ holder, secret }: Verified): boolean => holder !== undefined || secret?.kind === 'saml';

/** A signature that has verified. */
export interface Verified {
  readonly element: XmlElement;
  /** A trusted certificate, or else a shared key, with the namespace in which a key was derived from it. */
  readonly signer?: Certificate | undefined;
  readonly secret?: Secret | undefined;
  readonly derived?: string | undefined;
  /** Set if the key is one that the assertion names. */
  readonly holder?: HolderKey | undefined;
  readonly hash: DigestName;
  readonly value: string;
  /** The same for every form of this signature, so that a replay cannot disguise itself. */
  readonly fingerprint: string;
  /** The very nodes that it covers. */
  readonly covered: Set<XmlElement>;
  /** Those of them that stand where they count: a header that is wrapped in another would pass for absent. */
  readonly inPlace: Set<XmlElement>;
}

/** About how many characters an element took in the message. */
function sizeOf(element: XmlElement): number {
  const { localName, attributes, declarations, unbuiltXml } = element;
  let size = localName.length + 3;
  for (const { value } of attributes) size += value.length + 5;
  for (const namespace of declarations?.values() ?? []) size += namespace.length;
  if (unbuiltXml !== undefined) return size + unbuiltXml.length;
  for (const child of element.children)
    size += typeof child === 'string' ? child.length : child.kind === 'element' ? sizeOf(child) : child.text.length;
  return size;
}

/** The name of every attribute that is an id ends so, and no reference can stand for a part of a name. */
const mayHoldId = (xml: string): boolean => xml.includes('=') && /I[dD]\s*=/.test(xml);

type Found = { element: XmlElement; ancestors: XmlElement[] };

/** A message while its Security header is being processed. */
export class Inbound {
  readonly envelope: Envelope;
  readonly settings: Settings;
  readonly limits: InboundLimits;
  readonly now: number;
  readonly signatures: Verified[] = [];
  /** The elements that came out of a decryption. */
  readonly decrypted = new Set<XmlElement>();
  /** The elements whose tags were readable, but nothing between them. */
  readonly decryptedContent = new Set<XmlElement>();
  readonly sharing: Sharing | undefined;
  /** The shared keys that have been found, by their token or their name, and those that have decrypted something. */
  readonly secrets = new Map<XmlElement | string, Secret[]>();
  readonly decryptedUnder = new Set<Secret>();
  saml: Presented | undefined;
  cipher: CipherName | undefined;
  ignoresTimestamp = false;
  /** Whether anything has been decrypted, and whether with a cipher that does not authenticate. */
  hasDecrypted = false;
  usedCbc = false;
  /** Where there is one, a failed check is noted in it and the work goes on, so that all can be explained. */
  readonly notes: { ok: boolean; text: string }[] | undefined;
  #ids: Map<string, Found[]> | undefined;
  #references = 0;
  #textLeft: number;

  constructor(
    envelope: Envelope,
    settings: Settings,
    limits: InboundLimits,
    now: number,
    { sharing, notes }: { readonly sharing?: Sharing | undefined; readonly notes?: Inbound['notes'] },
  ) {
    this.#textLeft = 256 * 1024 + 24 * sizeOf(envelope.root);
    this.sharing = sharing;
    this.envelope = envelope;
    this.settings = settings;
    this.limits = limits;
    this.now = now;
    this.notes = notes;
  }

  check(ok: boolean, describe: (ok: boolean) => string): boolean {
    if (this.notes) this.notes.push({ ok, text: describe(ok) });
    else if (!ok) throw refusal(describe(ok));
    return ok;
  }

  /** Each reference costs a pass over what it names, so the limit is for the whole header. */
  spendReferences(count: number): void {
    this.#references += count;
    if (this.#references > this.limits.signatureReferences) throw this.overLimit('references', 'signatureReferences');
  }

  /** Canonical form can be far larger than its source, since it may repeat a namespace on every element. */
  spendText(length: number): void {
    this.#textLeft -= length;
    if (this.#textLeft < 0) throw refusal('the canonical form of what is signed is many times larger than the message');
  }

  overLimit(what: string, name: keyof InboundLimits): SoapchainError {
    const limit = `limits.${name}`;
    return new SoapchainError(
      'LIMIT_EXCEEDED',
      `the Security header has too many ${what}: the most allowed is ${this.limits[name]}, set by ${limit}`,
      { limit },
    );
  }

  /** The one element that a same-document reference names. */
  resolve(uri: string | undefined): Found {
    if (uri === undefined || !/^#[^\s#()]+$/.test(uri))
      throw refusal(`expected a reference of the form #id, found ${quoted(uri)}`);
    const ids = this.index();
    const found = ids.get(uri.slice(1)) ?? ids.get(` ${uri.slice(1)}`) ?? [];
    if (found.length !== 1) throw refusal(`expected one element for ${quoted(uri)}, found ${found.length}`);
    return found[0];
  }

  /** To be called when the tree has changed. */
  forgetIds(): void {
    this.#ids = undefined;
  }

  /** Refuses an id that is there twice. A plain `Id` in the payload is the application's own, and counts only if nothing else has it. */
  index(): Map<string, Found[]> {
    if (this.#ids) return this.#ids;
    const ids = new Map<string, Found[]>();
    const path: XmlElement[] = [];
    const visit = (element: XmlElement): void => {
      for (const { namespace, localName, value } of element.attributes) {
        if (namespace === WSU ? localName !== 'Id' : namespace !== '' || !/^(Id|ID|AssertionID)$/.test(localName))
          continue;
        const inPayload =
          namespace === '' &&
          element.namespace !== XENC &&
          (path[1] === this.envelope.body || (path.length > 2 && path[2].localName !== 'Security'));
        const key = inPayload ? ` ${value}` : value;
        const earlier = ids.get(key);
        if (earlier?.[0].element === element) continue;
        if (earlier && !inPayload) throw refusal(`the id ${quoted(value)} is there twice`);
        if (earlier) earlier[1] = earlier[0];
        else ids.set(key, [{ element, ancestors: [...path] }]);
      }
      path.push(element);
      for (const child of childrenIf(element, mayHoldId))
        if (typeof child !== 'string' && child.kind === 'element') visit(child);
      path.pop();
    };
    visit(this.envelope.root);
    this.#ids = ids;
    return ids;
  }
}
