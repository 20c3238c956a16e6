import type { XmlElement } from '@soapchain/xml';
import { quoted, refusal } from '../algorithms.ts';
import { WSU } from '../namespaces.ts';
import { only } from '../parts.ts';
import type { Inbound } from './inbound.ts';

function timeIn(element: XmlElement | undefined): number | undefined {
  if (element === undefined) return undefined;
  const text = element.text.trim();
  const match = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)?$/.exec(text);
  // WS-Security has all times in UTC, so that is what one with no zone is.
  const time = match ? Date.parse(match[2] ? text : `${text}Z`) : NaN;
  if (Number.isNaN(time)) throw refusal(`expected a time in ${element.localName}, found ${quoted(text)}`);
  return time;
}

/**
 * Checks the Created and Expires of a Timestamp or a token, and returns for how much longer it would be taken, in
 * milliseconds. A sender cannot make that longer than our own lifetime, which bounds the replay cache.
 */
export function checkFreshness(holder: XmlElement, inbound: Inbound): number {
  const { now, settings } = inbound;
  const { lifetime, skew } = settings;
  const [created, expires] = ['Created', 'Expires'].map((name) => timeIn(only(holder, WSU, name)));
  const start = created ?? (expires === undefined ? now : expires - lifetime);
  const end = Math.min(start + lifetime, expires ?? Infinity) + skew;
  const problem =
    start > now + skew
      ? `is from ${Math.round((start - now) / 1000)} s in the future`
      : now >= end
        ? `expired ${Math.round((now - end + skew) / 1000)} s ago`
        : undefined;
  const dated = created !== undefined || expires !== undefined;
  inbound.check(
    !problem && (dated || holder.localName !== 'Timestamp'),
    () => `the ${holder.localName} ${problem ?? (dated ? 'is fresh' : 'has no time')}`,
  );
  return end - now;
}
