import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { findPreset } from '../content/catalogue/presets';
import { runTrial } from '../pipeline/sizing/trial';
import { runCommand } from './run';
import { sizeCommand } from './size';

// Threads need the build, so the browser suite tests them.
const sizeHere = (source, options) => sizeCommand(source, options, (search) => search(runTrial));

const folder = mkdtempSync(join(tmpdir(), 'ringscope-'));
afterAll(() => rmSync(folder, { recursive: true }));

const size = async (source, options = {}) =>
  JSON.parse((await sizeHere(source, { json: true, seeds: '1', ...options })).text);

describe('ringscope size', () => {
  it('gives a scale model’s buffer in real units, and its period as it is', async () => {
    const path = join(folder, 'model.json');
    writeFileSync(path, JSON.stringify({ ...findPreset('ring')?.scenario, scale: 64 }));
    const [plain, model] = [await size('ring'), await size(path)];
    expect(model).toMatchObject({ outcome: 'found', value: 64 * plain.value, scenario_value: plain.value });
    const period = await size(path, { setting: 'read-every' });
    expect(period).toMatchObject({ setting: 'buffer.read.periodMs', value: period.scenario_value, safer: 'smaller' });
  });

  it('reads bare amounts as per cent and seconds', async () => {
    expect((await size('oneshot', { under: '5' })).goal).toEqual({ kind: 'under', share: 0.05 });
    expect((await size('circular', { 'keep-last': '2' })).goal).toEqual({ kind: 'keep-last', duration_ms: 2000 });
  });

  it('says what remains when nothing will do', async () => {
    const { text } = await sizeHere('shared-memory-full', { seeds: '1' });
    expect(text).toMatch(/No value of “Buffer size”[^]*shared memory full[^]*“Shared memory” would help/);
  });

  it('says that no queue helps OpenTelemetry 1.9, even in a run that a large one would outlast', async () => {
    const answer = await size('like-opentelemetry-1-9');
    expect(answer).toMatchObject({ outcome: 'unreachable', helpful_setting: 'buffer.batchLimit' });
    expect(answer.summary).toMatch(/^No size helps: the batch limit lets out 101\/s, and 400\/s arrive/);
    expect((await size('like-opentelemetry-1-9', { setting: 'batch-limit' })).value).toBe(2048);
  });

  it('finds the size that keeps a time before the trigger', async () => {
    const { value, summary, points } = await size('flight-recorder', { 'keep-last': '8 s' });
    expect(summary).toContain('keeps the 8 s before the trigger');
    const usableSeconds = async (sizeBytes) => {
      const { scenario } = findPreset('flight-recorder');
      const path = join(folder, 'flight.json');
      writeFileSync(path, JSON.stringify({ ...scenario, buffer: { ...scenario.buffer, buffers: [{ sizeBytes }] } }));
      return JSON.parse((await runCommand(path, { json: true })).text).flight.usable_seconds;
    };
    expect(await usableSeconds(value)).toBeGreaterThanOrEqual(8);
    expect(await usableSeconds(points.findLast((point) => point.value < value).value)).toBeLessThan(8);
    await expect(size('flight-recorder', { 'keep-last': '16 s' })).rejects.toThrow('15 s before the trigger');
  });

  it('takes a trace, and gives the line for its config', async () => {
    const answer = await size(new URL('../ui/open/examples/ring-wrapped.pftrace.gz', import.meta.url).pathname);
    // The recording was offered 97 chunks of 4 KiB.
    expect(answer).toMatchObject({ value: 416 * 1024, config_setting: 'size_kb: 416' });
  });

  it('says, as run does, when only traces that were sampled out overflowed', async () => {
    const path = join(folder, 'unsampled.json');
    const write = (rate) =>
      writeFileSync(
        path,
        JSON.stringify({
          durationMs: 1000,
          workload: { groups: [{ recordsPerSecond: 1000 }] },
          sampler: { kind: 'hash', rate },
          buffer: { kind: 'datadog', droppingPolicy: false, queueCapacity: 32, responseMs: 300, payloadBytes: 65536 },
        }),
      );
    const said = async () =>
      [(await runCommand(path, {})).text, (await size(path)).summary].map((text) => text.includes('no kept trace'));
    write(0.02);
    expect(await said()).toEqual([true, true]);
    expect((await size(path)).setting).toBe('buffer.queueCapacity');
    write(0.5);
    expect(await said()).toEqual([false, false]);
  });

  it.each([
    [{ setting: 'colour' }, /Choose from:\n {2}buffer\.buffers\.0\.sizeBytes/],
    [{ setting: 'recordsPerSecond' }, /could mean several/],
    [{ under: 'a bit' }, /--under/],
    [{ under: '1', 'keep-last': '1' }, /not both/],
    [{ seeds: 'many' }, /seeds must be from 1/],
  ])('refuses %o', (options, message) => expect(size('ring', options)).rejects.toThrow(message));
});
