import { addressing } from 'soapchain/addressing';
import { authHeader, hmacHeader, httpBasic, roles } from 'soapchain/auth';
import { cache } from 'soapchain/cache';
import { mtom } from 'soapchain/mtom';
import { security } from 'soapchain/security';
import { lastCalls, opentelemetry, trace } from 'soapchain/trace';
import { zip } from 'soapchain/zip';
import { clientKeys, mutual, serverKeys } from './keys.ts';

const onBothEnds = () => [
  zip({ threshold: 0 }),
  mtom({ always: true }),
  addressing({ required: true }),
  trace({ sinks: [lastCalls(5)] }),
  trace({ at: 'application', sinks: [lastCalls(5)] }),
  opentelemetry(),
];

const verify = ({ username, password }) => password === `of ${username}` && { username, roles: ['user'] };

/** Every family of shipped extensions, for a service. */
export const serverChain = () => [
  ...onBothEnds(),
  security(mutual(serverKeys, clientKeys)),
  httpBasic({ verify }),
  hmacHeader({ secretOf: () => 'shared' }),
  authHeader({ verify }),
  roles({ any: ['user'] }),
  cache({ duration: 60_000 }),
];

/** The same for a client. `usernameOf` gets the call. */
export const clientChain = (usernameOf = (_call) => 'shop') => [
  ...onBothEnds(),
  security(mutual(clientKeys, serverKeys)),
  httpBasic({ credentials: { username: 'gate', password: 'of gate' } }),
  hmacHeader({ key: { id: 'app', secret: 'shared' } }),
  authHeader({ credentials: (call) => ({ username: usernameOf(call), password: `of ${usernameOf(call)}` }) }),
];
