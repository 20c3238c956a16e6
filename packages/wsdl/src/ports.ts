import { listed, show } from '@soapchain/schema/internal';
import { SoapchainError } from '@soapchain/xml';
import { optionError } from '@soapchain/xml/internal';
import type { Contract, Port, SoapVersion } from './contract.ts';

/** The name that tells a port from its namesakes in other services. */
export const fullNameOf = ({ service, name }: Port): string => (service === undefined ? name : `${service}/${name}`);

const fits = (port: Port, wanted: string | undefined, soapVersion: SoapVersion | undefined): boolean =>
  (wanted === undefined || wanted === port.name || wanted === fullNameOf(port)) &&
  (soapVersion === undefined || soapVersion === port.soapVersion);

/** Those that fit and can be reached. SOAP over JMS or TCP is listed beside SOAP over HTTP at times, and first. */
export function portsFor(
  { ports }: Contract,
  wanted: string | undefined,
  soapVersion: SoapVersion | undefined,
  schemes: readonly string[],
): Port[] {
  const schemeOf = ({ address }: Port) => /^[a-z][\w.+-]*(?=:)/i.exec(address ?? '')?.[0].toLowerCase();
  return ports.filter((port) => fits(port, wanted, soapVersion) && schemes.includes(schemeOf(port) ?? schemes[0]));
}

/** The port with a name (`Port` or `Service/Port`) and a SOAP version; of several that fit, the first that can be reached. */
export function choosePort(
  contract: Contract,
  wanted: string | undefined,
  soapVersion?: SoapVersion,
  schemes: readonly string[] = ['http', 'https'],
): Port {
  const { ports, name } = contract;
  if (ports.length === 0) throw new SoapchainError('INVALID_CONTRACT', `the contract ${name} has no SOAP binding`);
  if (soapVersion !== undefined && soapVersion !== '1.1' && soapVersion !== '1.2')
    throw optionError(`soapVersion: expected the text '1.1' or '1.2', got ${show(soapVersion)}`);
  const [port = ports.find((it) => fits(it, wanted, soapVersion))] = portsFor(contract, wanted, soapVersion, schemes);
  if (port) return port;
  const asked = [wanted && `named ${wanted}`, soapVersion && `for SOAP ${soapVersion}`].filter(Boolean).join(' ');
  const choices = listed(ports.map((choice) => `${choice.name} (SOAP ${choice.soapVersion})`));
  throw optionError(`the contract ${name} has no port ${asked}; it has ${choices}`);
}
