import type { HttpResponse, Send } from '@soapchain/core';
import { withHeaders } from '@soapchain/core/internal';

/** The part of tough-cookie's `CookieJar` that a client uses. */
export interface CookieJar {
  getCookieString(url: string): string | Promise<string>;
  setCookie(cookie: string, url: string): unknown;
}

/** Keeps the cookies that replies set. Without a jar of the user's, one is made when the first cookie comes. */
export function withCookies(send: Send, given: CookieJar | undefined): Send {
  let jar: CookieJar | Promise<CookieJar> | undefined = given;
  const keep = async (response: HttpResponse, url: string): Promise<HttpResponse> => {
    jar ??= import('tough-cookie').then(({ CookieJar }) => new CookieJar());
    const ready = await jar;
    // A cookie that is malformed, or for another site, is ignored as a browser would.
    await Promise.allSettled(
      [response.headers['set-cookie'] ?? []].flat().map(async (cookie) => ready.setCookie(cookie, url)),
    );
    return response;
  };
  return async (request) => {
    const stored = jar && (await (await jar).getCookieString(request.url));
    const response = await send(
      stored ? withHeaders(request, { cookie: [request.headers.cookie ?? [], stored].flat().join('; ') }) : request,
    );
    return response.headers['set-cookie'] === undefined ? response : keep(response, request.url);
  };
}
