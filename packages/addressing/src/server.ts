import { type Call, type Hooks, type Message, SoapFault } from '@soapchain/core';
import type { XmlElement } from '@soapchain/xml';
import type { AddressingOptions } from './addressing.ts';
import { element, ensure, NAMES, named, newMessageId, VERSIONS, type Version } from './headers.ts';

const fault = ({ namespace }: Version, reason: string, ...codes: string[]): SoapFault =>
  new SoapFault(reason, { code: 'Client', subcodes: codes.map((code) => `{${namespace}}${code}`) });

function versionOf(request: Message): Version | undefined {
  return Object.values(VERSIONS).find(({ namespace }) =>
    [...request.headers].some((header) => header.namespace === namespace),
  );
}

function check(request: Message, version: Version): void {
  const { invalid, missing, namespace, anonymous } = version;
  const mixed = [...request.headers].some(
    (header) =>
      header.namespace !== namespace && Object.values(VERSIONS).some((it) => it.namespace === header.namespace),
  );
  const twice = NAMES.find((name) => name !== 'RelatesTo' && named(request, version, name).length > 1);
  if (twice || mixed)
    throw fault(
      version,
      `expected one ${twice ?? 'version of each addressing'} header, found more`,
      invalid,
      'InvalidCardinality',
    );
  const action = named(request, version, 'Action')[0]?.text.trim();
  if (action === undefined) throw fault(version, 'the Action header is missing', missing);
  const { operation } = request;
  if (action !== operation?.addressing.input && (action === '' || action !== operation?.action)) {
    throw fault(
      version,
      `the Action is not that of ${operation?.name}, which the request is for`,
      'ActionNotSupported',
    );
  }
  for (const name of ['ReplyTo', 'FaultTo']) {
    for (const address of named(request, version, name).map((it) => it.element(namespace, 'Address')?.text.trim())) {
      if (address === anonymous || (address === `${namespace}/none` && (operation.oneWay || name === 'FaultTo')))
        continue;
      throw fault(
        version,
        `${name} must be anonymous: this service answers only on the same connection`,
        invalid,
        'OnlyAnonymousAddressSupported',
      );
    }
  }
}

/** They come back as headers, so none may pass for a header of the protocols themselves. */
function parametersOf(reference: XmlElement | undefined, { namespace }: Version): XmlElement[] {
  const parameters =
    reference
      ?.elements(namespace)
      .filter(({ localName }) => /^Reference(Parameters|Properties)$/.test(localName))
      .flatMap((it) => it.elements()) ?? [];
  return parameters
    .filter((it) => !/^http:\/\/(www\.w3\.org|schemas\.xmlsoap\.org|docs\.oasis-open\.org)\/|^$/.test(it.namespace))
    .slice(0, 16);
}

export function serverHooks(
  { required, version: usual = '1.0', mustUnderstand }: AddressingOptions,
  call: Call,
): Hooks {
  let accepted = false;
  return {
    afterDeserialize(request) {
      const version = versionOf(request);
      if (version) check(request, version);
      else if (required)
        throw fault(VERSIONS[usual], 'this service needs WS-Addressing headers', VERSIONS[usual].missing);
      accepted = true;
    },
    beforeSerialize(reply) {
      const { request, operation } = call;
      const version = versionOf(request);
      if (version === undefined) return;
      const set = (name: string, text: string, must?: boolean) =>
        ensure(reply, version, element(version, name, text), must);
      set('Action', reply.fault ? version.fault : (operation?.addressing.output ?? ''), mustUnderstand);
      set('MessageID', newMessageId());
      for (const id of named(request, version, 'MessageID').slice(0, 1)) set('RelatesTo', id.text.trim());
      set('To', version.anonymous);
      const [target] = [
        ...(reply.fault ? named(request, version, 'FaultTo') : []),
        ...named(request, version, 'ReplyTo'),
      ];
      for (const parameter of accepted ? parametersOf(target, version) : []) {
        const { namespace, localName: name } = parameter;
        // A header of the contract is the service's own word, which a signature on the reply would vouch for.
        const declared = operation?.output?.headers.some(
          ({ element }) => element.namespace === namespace && element.name === name,
        );
        if (declared || reply.headers.find({ namespace, name })) continue;
        reply.headers.add(
          version === VERSIONS['1.0']
            ? parameter.clone().setAttribute('IsReferenceParameter', 'true', version.namespace, 'wsa')
            : parameter.clone(),
        );
      }
    },
  };
}
