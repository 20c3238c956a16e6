// For the recording proxy of the command. Not public API: it changes without notice.
export { Capture } from './capture.ts';
export { Redactor } from './redact.ts';
