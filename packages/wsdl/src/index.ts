export type { Contract, ContractTypes, Operation, OperationTypes, Port, SoapVersion } from './contract.ts';
export { defineContract } from './define.ts';
export type { ContractDefinition } from './definition.ts';
export type { LoadOptions } from './download.ts';
export { loadContract } from './load.ts';
