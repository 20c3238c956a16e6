export { type Config, type ConfigOptions, loadConfig } from './config.ts';
export type { ConfigFile } from './layer.ts';
