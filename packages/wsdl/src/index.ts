export { checkBasicProfile, type Finding } from './basic-profile/check.ts';
export type { Contract, ContractTypes, Operation, OperationTypes, Port, SoapVersion } from './contract.ts';
export { defineContract } from './define.ts';
export type { ContractDefinition } from './definition.ts';
export { type ContractDescription, describeContract } from './describe.ts';
export { type Discovery, discover } from './discovery/discover.ts';
export type { LoadOptions } from './download.ts';
export { loadContract } from './load.ts';
export { parseContract } from './parse.ts';
