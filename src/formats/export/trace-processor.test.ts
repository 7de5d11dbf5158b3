import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, describe, expect, it } from 'vitest';
import { PRESETS } from '../../content/catalogue/presets';
import { hasSharedMaterial, sharedPath } from '../../testing/shared-material';
import { exported } from './testing/exported';

/** Starting Trace Processor takes a second or two, so only these run unless ALL_PRESETS is set. */
const USUAL = { pftrace: ['long-trace', 'provider-lifecycle'], fxt: ['flush-and-scrape', 'agent-outage'] };

const REGAINED_STATE = {
  workload: { groups: [{ writers: 3, recordsPerSecond: 40 }, { pattern: 'idle' }] },
  buffer: { kind: 'perfetto', incrementalState: true, clearPeriodMs: 1500 },
};

const CASES = Object.entries(USUAL).flatMap(([format, usual]) => [
  ...PRESETS.filter(({ name }) => process.env.ALL_PRESETS || usual.includes(name)).map((preset) => ({
    ...preset,
    format,
  })),
  { name: 'state that is lost and regained', scenario: REGAINED_STATE, format },
]);

const QUERY = `
  select count(*) as slices,
    count(distinct track_id || ':' || extract_arg(arg_set_id, iif(extract_arg(arg_set_id, 'record'), 'record', 'debug.record'))) as records,
    (select count(*) from slice join thread_track on track_id = thread_track.id join thread using (utid)
      join process using (upid) where thread.name is not null and process.name is not null) as named,
    (select group_concat(name) from stats where value > 0 and severity = 'error') as errors,
    (select group_concat(name) from stats where value > 0 and severity = 'data_loss') as losses
  from slice`;

describe.skipIf(!hasSharedMaterial)('Trace Processor', () => {
  const folder = mkdtempSync(join(tmpdir(), 'ringscope-'));
  afterAll(() => rmSync(folder, { recursive: true }));

  it.each(CASES)('finds one slice for each usable record of $name as $format', async ({ scenario, format }) => {
    const { pieces, simulation } = exported(scenario, format);
    const path = join(folder, `export.${format}`);
    writeFileSync(path, Buffer.concat(pieces));
    // Optimising its WebAssembly takes longer than these small traces do.
    const command = ['--no-wasm-tier-up', '--no-wasm-dynamic-tiering', sharedPath('tools/trace-query'), path, QUERY];
    const { stdout } = await promisify(execFile)(process.execPath, command);
    const [row] = JSON.parse(stdout);
    const { delivered, unusable, lostByAccident } = simulation.ledger;
    const usable = delivered - unusable;
    expect(row).toMatchObject({ slices: usable, records: usable, named: usable, errors: null });
    if (lostByAccident + unusable === 0) expect(row.losses).toBeNull();
    else if (format === 'pftrace' && simulation.scenario.buffer.kind !== 'perfetto')
      expect(row.losses).toContain('sequence_packet_loss');
  });
});
