import { defineContract, defineExtension, xs } from 'soapchain';

/** The contract that most end-to-end tests share. */
export const calculator = defineContract({
  name: 'Calculator',
  namespace: 'urn:calc',
  operations: {
    Add: { input: { a: xs.int, b: xs.int }, output: { sum: xs.int } },
    Divide: {
      input: { a: xs.int, b: xs.int },
      output: { quotient: xs.int },
      headers: { input: { Tenant: { id: xs.int } }, output: { Quota: { left: xs.int } } },
      faults: { DivideByZero: { dividend: xs.long } },
    },
    Echo: { input: { text: xs.string }, output: { text: xs.string } },
    Log: { input: { text: xs.string } },
  },
});

export const handlers = {
  Add: ({ a, b }) => ({ sum: a + b }),
  Divide({ a, b }, call) {
    if (call.headers.Tenant) call.replyHeaders.Quota = { left: call.headers.Tenant.id + 1 };
    if (b === 0) throw call.fault('Division by zero', { code: 'Client', detail: { DivideByZero: { dividend: a } } });
    return { quotient: Math.trunc(a / b) };
  },
  Echo: (input) => input,
  Log() {},
};

export const ADD = '<Add xmlns="urn:calc"><a>1</a><b>2</b></Add>';

/** An extension with the given hooks, which may be a function of the call. */
export const hooks = (given, definition = {}) =>
  defineExtension({
    name: 'hooks',
    initialize: (_, call) => (typeof given === 'function' ? given(call) : given),
    ...definition,
  })();
