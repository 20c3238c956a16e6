import * as assert from 'uvu/assert';
import { compile, folder } from '../support/folder.ts';
import { suite } from '../support/harness.ts';

const test = suite();

const PROGRAM = `
import { createClient, createService, defineContract, defineExtension, xs } from 'soapchain';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
const same = <A, B>(_: Same<A, B>) => {};

const Line = xs.object('Line', { id: xs.attribute(xs.long), price: xs.decimal, note: xs.optional(xs.nillable(xs.string)) });
export const contract = defineContract({
  name: 'Shop',
  namespace: 'urn:shop',
  operations: {
    Place: {
      input: { line: xs.array(Line) },
      output: { at: xs.dateTime, line: xs.array(Line) },
      headers: { input: { Tenant: { id: xs.int } } },
      faults: { Sold: { left: xs.int } },
    },
    Ping: {},
  },
});

export const untyped = await createClient('a.wsdl');
export const service = await createService(contract, {
  handlers: {
    Place({ line }, call) {
      same<typeof line, { id: bigint; price: string; note?: string | null }[]>(true);
      same<typeof call.headers.Tenant, { id: number } | undefined>(true);
      // @ts-expect-error
      call.fault('no', { detail: { Sold: { left: 'none' } } });
      return { at: new Date(), line };
    },
  },
});
// @ts-expect-error
await createService(contract, { handlers: { Place: () => ({ at: 5 }) } });

export const client = await createClient(contract);
const { at } = await client.call.Place({ line: [{ id: 1, price: 0.1 }] });
same<typeof at, string>(true);
await client.call.Ping().catch((error) => client.isFault(error, 'Sold') && same<typeof error.detail.Sold.left, number>(true));
// @ts-expect-error
await client.call.Place({ line: [{ price: '1' }] });
// @ts-expect-error
await client.call.Missing();

const mapped = await (await createClient(contract, { scalars: { dateTime: 'Date', long: 'number' } })).call.Place();
same<[typeof mapped.at, (typeof mapped.line)[0]['id']], [Date, number]>(true);

export const meter = defineExtension({
  name: 'meter',
  getInitializer: (_, options: { report(bytes: number): void }) => options.report,
  initialize: (report) => ({ finish: () => report(1) }),
});
meter({ report() {} }, { group: 'high' });
// @ts-expect-error
meter();
`;

test('infers the types of handlers, calls, headers, faults and options', () => {
  assert.is(compile(folder({ 'program.ts': PROGRAM }, { linked: true }), 'program.ts'), '');
});

test.run();
