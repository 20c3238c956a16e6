import type { AnyElement } from './any-element.ts';
import { DIFFGRAM, type PlainValue } from './plain.ts';
import { isRecord } from './records.ts';

type Row = Record<string, PlainValue | PlainValue[]>;

/**
 * The rows of a .NET DataSet or DataTable by table, from the value of the element that holds its schema and diffgram.
 * A table with no rows is left out, as it is in the message.
 *
 * ```ts
 * const { Rates = [] } = dataSetRows(reply.GetRatesResult);
 * ```
 */
export function dataSetRows(value: unknown): Partial<Record<string, Row[]>> {
  const entries = (isRecord(value) && Array.isArray(value.$any) ? value.$any : []) as AnyElement[];
  const diffgram = entries.find((entry) => entry.name === 'diffgram' && entry.namespace === DIFFGRAM)?.value;
  const [, data] =
    Object.entries(isRecord(diffgram) ? diffgram : {}).find(([key]) => !/^(@|before$|errors$)/.test(key)) ?? [];
  return Object.fromEntries(
    Object.entries(isRecord(data) ? data : {}).filter(([, rows]) => Array.isArray(rows)),
  ) as Record<string, Row[]>;
}
