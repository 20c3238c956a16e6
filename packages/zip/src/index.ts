import type { Extension, Placement } from '@soapchain/core';
import { bodyMode } from './body-mode.ts';
import { httpMode } from './http-mode.ts';
import { settingsOf, type ZipOptions } from './settings.ts';

export type { ZipOptions };

/**
 * Compresses messages, on a client or a service.
 *
 * ```ts
 * await createService(contract, { handlers, extensions: [zip({ threshold: 4096 })] });
 * ```
 */
export function zip(options: ZipOptions = {}, placement?: Placement): Extension {
  const settings = settingsOf(options);
  return (settings.mode === 'body' ? bodyMode : httpMode)(settings, placement);
}
