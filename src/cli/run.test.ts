import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { inspect } from '../formats/inspect';
import { InputError } from '../pipeline/scenario/input-error';
import { inspectCommand } from './inspect';
import { writeOutputFile } from './output-file';
import { runCommand } from './run';

let folder;
beforeEach(() => void (folder = fs.mkdtempSync(join(tmpdir(), 'ringscope-'))));
afterEach(() => fs.rmSync(folder, { recursive: true }));

function file(name, contents) {
  const path = join(folder, name);
  fs.writeFileSync(path, typeof contents === 'string' ? contents : JSON.stringify(contents));
  return path;
}

const SCENARIO = { durationMs: 1000, buffer: { kind: 'perfetto' } };
const reportOf = async (source, options) => JSON.parse((await runCommand(source, { json: true, ...options })).text);

describe('ringscope run --trace', () => {
  it.each([
    ['out.fxt', 'fuchsia-trace'],
    ['out.anything', 'perfetto-trace'],
  ])('writes %s as a %s, and reports the same run', async (name, format) => {
    const trace = file(name, 'old');
    expect(await reportOf('streaming', { trace })).toEqual(await reportOf('streaming'));
    expect((await inspect([fs.readFileSync(trace)])).format).toBe(format);
    expect(fs.readdirSync(folder)).toEqual([name]);
  });

  it.each(['.', 'missing/out.pftrace'])('takes the path %s for bad input', (name) =>
    expect(runCommand('ring', { trace: join(folder, name) })).rejects.toThrow(InputError),
  );

  it('will not replace its input, under any name', async () => {
    const source = file('in.json', SCENARIO);
    fs.symlinkSync(source, join(folder, 'soft'));
    fs.linkSync(source, join(folder, 'hard'));
    for (const name of ['in.json', 'soft', 'hard'])
      await expect(runCommand(source, { trace: join(folder, name) })).rejects.toThrow('which this command reads');
    expect(JSON.parse(fs.readFileSync(source, 'utf8'))).toEqual(SCENARIO);
  });

  it('keeps the old file when the work fails, and its link and mode when it succeeds', async () => {
    const [target, path] = [file('target', 'old'), join(folder, 'link')];
    fs.symlinkSync('target', path);
    fs.chmodSync(target, 0o600);
    const output = { flag: '--trace', path, inputs: [] };
    const failing = writeOutputFile(output, (write) => {
      write('half');
      throw new InputError('stopped');
    });
    await expect(failing).rejects.toThrow('stopped');
    expect([fs.readFileSync(target, 'utf8'), fs.readdirSync(folder)]).toEqual(['old', ['link', 'target']]);
    await writeOutputFile(output, (write) => write('new'));
    expect([fs.readFileSync(target, 'utf8'), fs.statSync(target).mode & 0o777]).toEqual(['new', 0o600]);
  });
});

describe('checks and concerns', () => {
  it('takes a situation that never came up for no fault', async () => {
    const silent = file('s.json', { ...SCENARIO, workload: { groups: [{ recordsPerSecond: 0 }] } });
    const { checks } = await reportOf(silent);
    expect(checks.find(({ kind }) => kind === 'reachable')).toMatchObject({ passed: false, status: 'unmet' });
    expect(await runCommand(silent, {})).toMatchObject({ text: expect.stringContaining('No check is'), concerns: [] });
  });

  it('counts a second copy of a record whose send failed as a duplicate', async () => {
    const { checks, ledger } = await reportOf(
      file('s.json', {
        durationMs: 1000,
        workload: { groups: [{ writers: 40 }] },
        buffer: { kind: 'perfetto', read: { periodMs: 100 } },
        sink: { failureShare: 0.5 },
        interventions: [{ atMs: 700, action: 'flush' }],
      }),
    );
    expect(checks.filter(({ status }) => status === 'broken')).toEqual([]);
    expect(ledger.duplicates).toBeGreaterThan(0);
  });

  it('is concerned by overwriting, but not by sampling', async () => {
    expect((await runCommand('ring', {})).concerns).toMatchObject([{ severity: 'loss' }]);
    const sampled = file('s.json', { ...SCENARIO, sampler: { kind: 'hash', rate: 0.1 } });
    expect((await runCommand(sampled, {})).concerns).toEqual([]);
  });
});

describe('the wrong kind of file', () => {
  it('is named, with the command that takes it', async () => {
    const lanes = [{ scenario: SCENARIO }, { scenario: SCENARIO }];
    const fxt = join(folder, 'out.fxt');
    await runCommand('oneshot', { trace: fxt });
    await expect(inspectCommand([file('a', SCENARIO)], {})).rejects.toThrow(/is a scenario.*ringscope run\.$/);
    await expect(inspectCommand(['ring'], {})).rejects.toThrow(/is a preset.*ringscope run\.$/);
    await expect(runCommand(file('b', { lanes }), {})).rejects.toThrow(/comparison of 2 lanes.*ringscope compare\.$/);
    await expect(runCommand(fxt, {})).rejects.toThrow(/is a Fuchsia trace.*ringscope inspect\.$/);
  });

  it('does not keep inspect from the other files', async () => {
    const paths = [file('a', SCENARIO), file('b', 'buffer_size: 4096 bytes_written: 8192 chunks_overwritten: 1')];
    const { text, refusals, concerns } = await inspectCommand(paths, { json: true });
    expect(JSON.parse(text)).toMatchObject([
      { file: paths[0], error: refusals[0] },
      { file: paths[1], format: 'buffer-stats' },
    ]);
    expect(concerns[0]).toMatchObject({ severity: 'loss', title: expect.stringContaining(paths[1]) });
  });
});
