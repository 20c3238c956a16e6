import type { SoapchainError } from '@soapchain/xml';
import { optionError } from '@soapchain/xml/internal';

/** The error for a request that the platform would not build, if a header is why. The platform's own may show a secret. */
export function unsendableHeader(headers: Readonly<Record<string, unknown>>): SoapchainError | undefined {
  const name = Object.keys(headers).find((it) => /[^\t\x20-\x7e\x80-\xff]/.test(String(headers[it])));
  if (name === undefined) return undefined;
  return optionError(`the HTTP header ${name} has a character that a header cannot hold`);
}

/** The headers as `fetch` takes them. */
export function fetchHeaders(given: Readonly<Record<string, string | string[] | undefined>>): Headers {
  const headers = new Headers();
  for (const [name, values = []] of Object.entries(given)) {
    try {
      for (const value of [values].flat()) headers.append(name, value);
    } catch (error) {
      throw unsendableHeader({ [name]: values }) ?? error;
    }
  }
  return headers;
}
