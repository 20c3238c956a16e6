export { type CacheOptions, cache } from './cache.ts';
