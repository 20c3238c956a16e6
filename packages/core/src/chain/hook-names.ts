// A misspelt hook would leave a check undone without a word. Other members are the extension's own business.

import type { SoapchainError } from '@soapchain/xml';
import { chainError } from '@soapchain/xml/internal';
import type { Hooks } from '../contract/hooks.ts';

const HOOKS = [
  ...['chainStream', 'transformChunk', 'flush', 'beforeSerialize', 'afterSerialize', 'beforeDeserialize'],
  ...['afterDeserialize', 'around', 'finish'],
];

/** These can be nothing but a hook that is misspelt. */
const CERTAIN = /^((before|after).*seriali|chain.?stream|process.?message|around$|finish$)/i;
const LIKELY = /^((on|before|after)[A-Z_]|transform|flush|finish|close$|answer$|finally$)/;

/** Whether at most `edits` letters added, dropped or changed make one name of the other. */
function isNear(a: string, b: string, edits: number): boolean {
  if (a === '' || b === '') return a.length + b.length <= edits;
  if (a[0] === b[0]) return isNear(a.slice(1), b.slice(1), edits);
  if (edits === 0) return false;
  const rests = [a.slice(1), a, a.slice(1)].map((rest, index) => [rest, index === 0 ? b : b.slice(1)]);
  return rests.some(([left, right]) => isNear(left, right, edits - 1));
}

/** The hook that a name is a slip for. A short hook allows one wrong letter only, or `push` would be taken for `flush`. */
function hookMeantBy(key: string): string | undefined {
  const name = key.replace(/^on(?=[A-Z_])|_/g, '').toLowerCase();
  const letters = (text: string) => [...text].sort().join('');
  return HOOKS.find((it) => {
    const hook = it.toLowerCase();
    return isNear(name, hook, hook.length > 6 ? 2 : 1) || letters(name) === letters(hook);
  });
}

/** Throws for a name that is certainly a mistake, and returns the error for one that probably is. */
export function checkHookNames(hooks: Hooks, extension: string): SoapchainError | undefined {
  const errorFor = (key: string) => {
    const meant = hookMeantBy(key);
    const hint = meant ? `did you mean ${meant}? Expected` : 'expected';
    return chainError(`${extension}: ${key} is no hook; ${hint} ${HOOKS.join(', ')}`);
  };
  const certain = Object.keys(hooks).find((key) => !HOOKS.includes(key) && CERTAIN.test(key));
  if (certain) throw errorFor(certain);

  const prototype = Object.getPrototypeOf(hooks);
  const methods = [hooks, ...(prototype && Object.getPrototypeOf(prototype) ? [prototype] : [])]
    .flatMap((owner) => Object.entries(Object.getOwnPropertyDescriptors(owner)))
    .filter(([, { value }]) => typeof value === 'function');
  const isCalled = (key: string) =>
    methods.some(
      ([other, { value }]) =>
        other !== key &&
        String(value)
          .match(/(?<=\.)[\w$]+/g)
          ?.includes(key),
    );
  const doubtful = methods
    .map(([key]) => key)
    .filter((key) => !HOOKS.includes(key) && (LIKELY.test(key) || CERTAIN.test(key) || hookMeantBy(key)))
    .filter((key) => !isCalled(key));
  const likely = doubtful.find(hookMeantBy) ?? doubtful[0];
  return likely === undefined ? undefined : errorFor(likely);
}
