// The chain behaves as .NET's does. What is expected is whatever Mono records in the same run.
import * as assert from 'uvu/assert';
import { suite } from '../support/harness.ts';
import { needing, onFirstUse } from './peers.ts';
import { type Recording, record, type Scenario } from './probes.ts';

const test = suite('stage order and initializers, against Mono');
const withMono = needing('mono', test);

/** Listed out of order, with priorities that would interleave the groups if groups did not come first. */
const GROUPED: Scenario = {
  configured: [
    { type: 'Low4', group: 'low', priority: 4 },
    { type: 'High9', group: 'high', priority: 9 },
    { type: 'Low0', group: 'low', priority: 0 },
    { type: 'High2', group: 'high', priority: 2 },
  ],
  // Mono prepares every operation at once, and we prepare each at its first call, so all are called.
  calls: ['First', 'Second', 'First', 'Plain', 'Fail', 'Second', 'Fail'],
};

const TIED: Scenario = {
  configured: [
    { type: 'TieB', group: 'low', priority: 3 },
    { type: 'TieA', group: 'low', priority: 3 },
  ],
  calls: ['Plain'],
};

const only = (kind: RegExp) => (recording: Recording) => recording.journal.filter((line) => kind.test(line));
const stages = only(/^(before|after|handler)/);
const initializations = only(/^initialize /);
const initializerRuns = only(/^getInitializer /);
const allButInitializerRuns = only(/^(?!getInitializer )/);

for (const side of ['server', 'client'] as const) {
  const both = async (scenario: Scenario) => ({
    mono: await record[side].mono(scenario),
    ours: await record[side].ours(scenario),
  });
  const grouped = onFirstUse(() => both(GROUPED));

  withMono(`${side}: stages run, and bytes flow, in Mono's order for replies and faults`, async () => {
    const { mono, ours } = await grouped();
    assert.equal(mono.results, ['2', '2', '2', '2', 'Client', '2', 'Client']);
    assert.equal(ours.results, mono.results);
    assert.is(only(/^afterSerialize High2 /)(mono).length, GROUPED.calls.length, 'the probes did not run under Mono');
    assert.equal(stages(ours), stages(mono));
  });

  withMono(`${side}: each call initializes in Mono's order, each probe with its own initializer`, async () => {
    const { mono, ours } = await grouped();
    assert.ok(initializations(mono).includes('initialize Own1 Second'), 'the probes did not run under Mono');
    assert.equal(initializations(ours), initializations(mono));
  });

  withMono(`${side}: initializers run as often as under Mono, and for the same targets`, async () => {
    const { mono, ours } = await grouped();
    assert.ok(initializerRuns(mono).includes('getInitializer High2 service'), 'the probes did not run under Mono');
    assert.equal(initializerRuns(ours).sort(), initializerRuns(mono).sort());
  });

  withMono(`${side}: equal priorities fall in the same order as under Mono`, async () => {
    const { mono, ours } = await both(TIED);
    assert.is(initializations(mono).length, 2, 'the probes did not run under Mono');
    assert.equal(allButInitializerRuns(ours), allButInitializerRuns(mono));
  });

  // Not so on a server. There Mono always takes the high group through BeforeDeserialize before it initializes the
  // rest, which we do only when the action does not name the operation: see the test below.
  if (side === 'client') {
    withMono('client: the whole chain is initialized before any stage, as under Mono', async () => {
      const { mono, ours } = await grouped();
      assert.equal(allButInitializerRuns(ours), allButInitializerRuns(mono));
    });
  }
}

withMono('server: routing by the Body, the high group runs before the rest is initialized, as under Mono', async () => {
  const scenario = { ...GROUPED, routeByBody: true };
  const [mono, ours] = [await record.server.mono(scenario), await record.server.ours(scenario)];
  assert.equal(mono.results, ['2', '2', '2', '2', 'Client', '2', 'Client']);
  assert.equal(ours.results, mono.results);
  assert.equal(allButInitializerRuns(ours), allButInitializerRuns(mono));
});

test.run();
