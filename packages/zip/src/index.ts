import { defineExtension, type Extension, type Placement } from '@soapchain/core';
import type { ImportContext, ReflectContext } from '@soapchain/wsdl';
import { bodyMode } from './body-mode.ts';
import { compression } from './description.ts';
import { httpMode } from './http-mode.ts';
import { type Settings, settingsOf, type ZipOptions } from './settings.ts';

export type { ZipOptions };

const wsdl = {
  // Only in body mode can a client that lacks the extension not read the reply.
  reflect: (context: ReflectContext, { mode, compress }: Settings) =>
    context.add(compression, { mode }, { required: mode === 'body' && compress }),
  import(context: ImportContext, { given }: Settings): Extension | undefined {
    const mode = context.find(compression)?.mode;
    return mode && zip({ ...given, mode });
  },
};

const MODES = { http: defineExtension({ ...httpMode, wsdl }), body: defineExtension({ ...bodyMode, wsdl }) };

/**
 * Compresses messages, on a client or a service.
 *
 * ```ts
 * await createService(contract, { handlers, extensions: [zip({ threshold: 4096 })] });
 * ```
 */
export function zip(options: ZipOptions = {}, placement?: Placement): Extension {
  const settings = settingsOf(options);
  return MODES[settings.mode](settings, placement);
}
