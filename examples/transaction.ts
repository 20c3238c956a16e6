// An `around` extension: runs the handler in a transaction, which commits only if the handler succeeds.
import { type Call, contextKey, defineExtension } from 'soapchain';

export interface Transaction {
  commit(): unknown;
  rollback(): unknown;
}

/** Makes a transaction scope for one kind of transaction: the extension, and the key under which handlers find it. */
export function transactionScope<T extends Transaction>() {
  const current = contextKey<T>('transaction');
  const scope = defineExtension({
    name: 'transaction',
    initialize: ({ begin }: { begin(call: Call): T | Promise<T> }, call) => ({
      async around(next) {
        const transaction = await begin(call);
        call.set(current, transaction);
        let result: unknown;
        try {
          // `next` also rejects when the call times out or its caller goes away.
          result = await next();
        } catch (error) {
          await transaction.rollback();
          throw error;
        }
        // A commit that fails makes the call fail, so the caller is never told of a success that did not last.
        await transaction.commit();
        return result;
      },
    }),
  });
  return { scope, current };
}
