// For soapchain's own foundation packages. Not public API: it changes without notice.

export { absoluteAddresses } from './addresses.ts';
export { claimsBasicProfile } from './basic-profile/check.ts';
export { RULES as BASIC_PROFILE_RULES } from './basic-profile/rules.ts';
export type { MessageFormat, NamedPart, Untyped } from './contract.ts';
export type { OperationDefinition } from './definition.ts';
export type { MessageDescription, OperationDescription } from './describe.ts';
export { type ContractDocument, isDefinitions, linksIn, retarget } from './documents.ts';
export { isDowngrade, onSameServer } from './downgrade.ts';
export {
  DEFAULT_CONTRACT_LIMITS,
  type Download,
  Downloader,
  isNetTcp,
  isRemote,
  reasonOf,
  splitCredentials,
} from './download.ts';
export { type Rank, readOrder, writeOrder } from './formats/chain-order.ts';
export { graftOperations } from './formats/graft.ts';
export { extensionsOf, Importing, unclaimed } from './formats/importing.ts';
export { type MetDemands, withoutMetDemands } from './formats/met-demands.ts';
export { netTcpPortOf } from './formats/net-tcp-port.ts';
export type { Subject } from './formats/places.ts';
export { type Additions, Reflection } from './formats/reflection.ts';
export { needsOf, type WireDemand, wireDemandsOf } from './formats/wire-demands.ts';
export { fetchHeaders, unsendableHeader } from './header-values.ts';
export type { InferContract, WithScalars } from './infer-contract.ts';
export { contractFrom } from './load.ts';
export { DISCO, WSDL } from './namespaces.ts';
export { choosePort, fullNameOf, portsFor } from './ports.ts';
export { publish } from './publish.ts';
export { readContract } from './read-contract.ts';
export { removeOperations } from './remove-operations.ts';
export { credentialsHint, viaHint } from './status-hints.ts';
export { chunksOf, codingLeftOn, inflate, onWorkerd } from './web-streams.ts';
