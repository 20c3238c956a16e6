import { defineExtension, SoapchainError } from '@soapchain/core';
import type { Operation } from '@soapchain/wsdl';

type Options = { operations?: readonly string[] | ((operation: Operation) => boolean) } | undefined;

/**
 * Takes operations out of the WSDL and the help page, and refuses calls to them as if they did not exist. Without
 * `operations`, it hides all that it is attached to.
 */
export const hide = defineExtension<Options>({
  name: 'hide',
  wsdl: {
    reflect(context, { operations = () => true, ...rest } = {}) {
      const { operation, contract } = context;
      const names = typeof operations === 'function' ? [] : operations;
      // A misspelling would leave an operation open that was meant to be shut.
      const stray = Object.keys(rest)[0] ?? names.find((name) => !contract.operations.some((it) => it.name === name));
      if (stray !== undefined)
        throw new SoapchainError('INVALID_OPTION', `hide: expected { operations } of the contract, got ${stray}`);
      if (typeof operations === 'function' ? operations(operation) : names.includes(operation.name)) context.hide();
    },
  },
});
