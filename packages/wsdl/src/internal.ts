// For soapchain's own foundation packages. Not public API: it changes without notice.
export type { MessageFormat, NamedPart, Untyped } from './contract.ts';
export type { WithScalars } from './definition.ts';
export { chunksOf, DEFAULT_CONTRACT_LIMITS, isRemote, reasonOf, splitCredentials } from './download.ts';
export { contractFrom } from './load.ts';
export { choosePort } from './ports.ts';
export { publish } from './publish.ts';
