export type { ImporterModule } from './attachments.ts';
export { type GenerateOptions, generate } from './generate.ts';
