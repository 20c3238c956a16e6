import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { authenticate, readChallenge, responsesTo } from './ntlm-messages.ts';

const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');
const wide = (text) => Buffer.from(text, 'utf16le');

// The values of MS-NLMP, sections 4.2.1 and 4.2.4.
const USER = { username: 'User', domain: 'Domain', password: 'Password', workstation: 'COMPUTER' };
const TARGET = Buffer.concat([hex('02000c00'), wide('Domain'), hex('01000c00'), wide('Server'), hex('00000000')]);
const CHALLENGE = Buffer.concat([
  Buffer.from('NTLMSSP\0'),
  hex('02000000 0c000c0038000000 33828ae2 0123456789abcdef 0000000000000000 2400240044000000 060070170000000f'),
  wide('Server'),
  TARGET,
]);

test('gives the LMv2 and NTLMv2 responses of the worked example', () => {
  const { lm, nt } = responsesTo(readChallenge(CHALLENGE), USER, Buffer.alloc(8, 0xaa), Buffer.alloc(8));
  assert.is(lm.toString('hex'), '86c35097ac9cec102554764a57cccc19aaaaaaaaaaaaaaaa');
  assert.is(nt.toString('hex', 0, 16), '68cd0ab851e51c96aabc927bebef6a1c');
  assert.equal(nt.subarray(44, -4), TARGET);
});

test('points to the domain, the user and the workstation from the third message', () => {
  const message = authenticate(readChallenge(CHALLENGE), USER);
  const field = (at) => message.subarray(message.readUInt32LE(at + 4)).toString('utf16le', 0, message.readUInt16LE(at));
  assert.equal([28, 36, 44].map(field), ['Domain', 'User', 'COMPUTER']);
});

test('refuses a challenge that points outside itself', () => {
  assert.throws(() => readChallenge(CHALLENGE.subarray(0, -1)), /malformed/);
});

test.run();
