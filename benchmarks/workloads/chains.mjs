// The chains whose cost is measured. `pack` and `unpack` stand in for the other end's half of an extension.
import { gunzipSync, gzipSync } from 'node:zlib';
import { defineExtension } from 'soapchain';
import { zip } from 'soapchain/zip';

const ten = (name, hooks) => () => Array.from({ length: 10 }, () => defineExtension({ name, initialize: hooks })());

const OPERATION_CONTENT = /(?<=<Echo(?:Response)? xmlns="urn:orders">).*(?=<\/Echo(?:Response)?>)/s;

async function* passThrough(stream) {
  for await (const chunk of stream) yield chunk;
}

const atBothStages = (hook) => ({ beforeDeserialize: hook, afterSerialize: hook });
const readTree = (message) => message.body.document();
const countOf = ({ children = [] }) => children.reduce((sum, child) => sum + countOf(child), 1);
const walkTree = async (message) => countOf((await readTree(message)).root);

export const CHAINS = {
  none: { extensions: () => [] },
  'ten with four empty hooks': {
    extensions: ten('hooks', () => ({
      beforeSerialize() {},
      afterSerialize() {},
      beforeDeserialize() {},
      afterDeserialize() {},
    })),
  },
  'ten with transformChunk': { extensions: ten('chunks', () => ({ transformChunk: (chunk) => chunk })) },
  'ten with around': { extensions: ten('around', () => ({ around: (next) => next() })) },
  'ten pass-through streams': {
    extensions: ten('stream', () => ({
      async *chainStream(stream) {
        for await (const chunk of stream) yield chunk;
      },
    })),
  },
  'ten pass-through streams, one function': { extensions: ten('stream', () => ({ chainStream: passThrough })) },
  'ten that read the tree': { extensions: ten('tree', () => atBothStages(readTree)) },
  'ten that read the tree, one all its nodes': {
    extensions: () => [
      ...ten('tree', () => atBothStages(readTree))().slice(1),
      defineExtension({ name: 'walk', initialize: () => atBothStages(walkTree) })(),
    ],
  },
  zip: {
    extensions: () => [zip({ threshold: 0 })],
    pack: ({ headers, body }) => ({
      headers: { ...headers, 'content-encoding': 'gzip', 'accept-encoding': 'gzip' },
      body: gzipSync(body),
    }),
  },
  'zip, body mode': {
    extensions: () => [zip({ mode: 'body' })],
    pack: ({ headers, body }) => ({
      headers,
      body: body.replace(OPERATION_CONTENT, (xml) => gzipSync(xml).toString('base64')),
    }),
    unpack: (reply) => reply.replace(OPERATION_CONTENT, (text) => gunzipSync(Buffer.from(text, 'base64')).toString()),
  },
};
