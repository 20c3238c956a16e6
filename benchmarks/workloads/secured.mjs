import { authHeader } from 'soapchain/auth';
import { security } from 'soapchain/security';
import { zip } from 'soapchain/zip';

const credentials = { username: 'shop', password: 'secret' };

/** zip, sign, encrypt and auth, for the end that has the keys `own`. */
export const securedChain = (own, other, more) => [
  zip({ threshold: 0 }),
  security({
    sign: own,
    verify: { trust: [other.certificate] },
    encrypt: { certificate: other.certificate },
    decrypt: own,
    ...more,
  }),
  authHeader({ credentials, verify: ({ password }) => password === credentials.password }),
];
