import type { Call, Hooks } from '@soapchain/core';
import { refusal } from './algorithms.ts';
import { type Context, type Conversation, keyingUnder, saysForgotten } from './bindings/conversation-client.ts';
import type { Conversations } from './bindings/conversations.ts';
import { checkReply, secureRequest } from './bindings/exchange.ts';
import { requestKeying } from './bindings/symmetric.ts';
import { checkOtherParts, freshTree } from './message-parts.ts';
import { ADDRESSING, WSSE } from './namespaces.ts';
import type { Keying } from './outgoing/keying.ts';
import { envelopeOf, headersNamed, isEnvelope } from './parts.ts';
import type { Settings } from './settings.ts';

export function clientHooks(settings: Settings, call: Call, conversations: Conversations | undefined): Hooks {
  let keying: Keying = { settings };
  let used: [Conversation, Context] | undefined;
  let sent: string[] = [];
  let passed = false;
  const hooks: Hooks = {
    async afterSerialize(request) {
      const root = await freshTree(request);
      for (const name of settings.options.byPolicy?.requiredHeaders ?? [])
        if (headersNamed(envelopeOf(root), [name]).length === 0)
          throw refusal(`the policy requires the header ${name}; give it in the headers of the call`);
      const conversation = conversations?.with(request.http.url, root);
      used = undefined;
      used = conversation && [conversation, await conversation.context(call)];
      keying = used ? keyingUnder(used[1], settings) : await requestKeying(settings, call);
      checkOtherParts(request, keying.settings.options);
      // SOAP 1.2 lets the HTTP request leave the action out. Mono would put that one in the signed header's place.
      if (
        keying.sharing &&
        !used &&
        request.soapVersion === '1.2' &&
        envelopeOf(root).header?.element(ADDRESSING[0], 'Action')
      )
        request.action = '';
      sent = await secureRequest(root, request.http.url, keying, call);
    },
    async beforeDeserialize({ body }) {
      passed = false;
      // What is no envelope is left for the decoder to describe. Should it make sense of it, afterDeserialize refuses it.
      const document = await body
        .document()
        .catch((error) => (/^XML_/.test(error?.code) ? undefined : Promise.reject(error)));
      if (!document || !isEnvelope(document.root)) return;
      // A service that answers with a Security header has taken the request, so whatever its fault says, it may have run.
      if (used && envelopeOf(document.root).header?.element(WSSE, 'Security')) used = undefined;
      passed = await checkReply(document.root, keying, sent, call);
    },
    afterDeserialize(reply) {
      const { options } = keying.settings;
      checkOtherParts(reply, options);
      const { fault } = reply;
      if (fault === undefined && (options.verify || options.decrypt || options.confirmSignature) && !passed)
        throw refusal('the reply has none of the protection that is demanded of it');
      if (fault && options.verify) Object.assign(fault, { verified: passed });
    },
  };
  const around: Hooks['around'] = (next) =>
    next().catch((error) => {
      if (used === undefined || !saysForgotten(error)) throw error;
      used[0].forget(used[1]);
      return next();
    });
  return conversations ? { ...hooks, around } : hooks;
}
