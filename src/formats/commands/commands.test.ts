import { expect, it } from 'vitest';
import { parseScenario } from '../../pipeline/scenario/parse-scenario';
import { inspected } from '../testing/builders';
import { verdicts } from '../testing/results';

const BLOCKS = 'buffers { size_kb: 512 }\nduration_ms: 7000\n';

it.each([
  [65536, 120_000, 'perfetto --time=2m --buffer 64mb -o t sched'],
  [32768, 10_000, '$ adb -s X shell "perfetto -o /data/t gfx view"'],
  [1024, 500, 'C:\\> adb shell perfetto -o t ^\n -t500ms -b 1m sched/sched_switch 2>&1 | tee log'],
  [2 ** 18, 15_000, 'python3 tools/record_android_trace -s emulator-5554 \\\n  -t 15s -b 256mb -a "*" am wm'],
  [4096, 5000, 'sudo ./tracebox -o t –t 5s –buffer 4mb sched'],
  [8192, 20_000, '# perfetto -t 1s sched\nadb root\nperfetto -o t -t 20s -b 8mb sched # my usual\nadb pull t'],
  [512, 7000, `Here is my config:\n${BLOCKS}\nadb shell perfetto --txt -c - \\\n  -o trace\nThanks!`],
  [512, 7000, `$ cat config.pbtx\n${BLOCKS}$ ./perfetto -c config.pbtx --txt -o t`],
  [
    4000,
    30_000,
    '{"trace_config": {"record_mode": "record-continuously", "trace_buffer_size_in_kb": 4000}, "startup_duration": 30}',
  ],
  [
    307200,
    undefined,
    "await client.send('Tracing.start', { traceConfig: { traceBufferSizeInKb: 300 * 1024, includedCategories: ['v8'] } });",
  ],
  [9000, undefined, "await page.tracing.start({ path: 'trace.json', bufferSize: 9000 });"],
  [
    204800,
    8000,
    'chrome --trace-startup=toplevel --trace-startup-duration=8 --trace-startup-record-mode=record-until-full',
  ],
])('reads %d KiB for %d ms from %j', async (size_kb, duration_ms, text) => {
  const { config } = await inspected(text);
  expect([config.buffers[0].size_kb, config.duration_ms]).toEqual([size_kb, duration_ms]);
});

it('makes -s a capped file, and says when the cap will probably be hit', async () => {
  const text = 'perfetto -o t -t 1h -s 100mb sched';
  expect((await inspected(text)).config).toMatchObject({
    write_into_file: true,
    max_file_size_bytes: 100n * 2n ** 20n,
  });
  expect(await verdicts(text)).toContain('warning file-cap');
  expect(await verdicts(text.replace('1h', '5s'))).not.toContain('warning file-cap');
});

it.each([
  [
    { mode: 'circular', sizeBytes: 2 ** 24 },
    5000,
    'fx ffx --target x trace start --buffering-mode=circular --buffer-size=16 --duration 5',
  ],
  [{ mode: 'oneshot', sizeBytes: 2 ** 22 }, 30_000, 'ffx trace start --categories "#default"'],
  [
    { mode: 'streaming', sizeBytes: 2 ** 26 },
    2500,
    'trace record --buffering-mode=streaming --buffer-size=128 --duration=2.5',
  ],
])('leads to the Fuchsia lab with %j', async (buffer, durationMs, text) => {
  expect(parseScenario((await inspected(text)).lab.scenario)).toMatchObject({ buffer, durationMs });
});

it.each([
  [/--time is "10".*ms, s, m, h/, 'perfetto -t 10 sched'],
  [/--buffer is "64MB"/, 'perfetto -b 64MB sched'],
  [/takes its config from my.pbtx/, 'adb shell perfetto --txt -c my.pbtx -o t'],
  [/starts no recording/, 'perfetto --query'],
  [/--buffering-mode is "ring"/, 'ffx trace start --buffering-mode ring'],
  [/no record mode "forever"/, '{"recordMode": "forever"}'],
  [/Java or Kotlin source/, 'TraceConfig.newBuilder().setDurationMs(5).build();'],
  [/Python source/, 'config.buffers.add().size_kb = 1024'],
  [/C\+\+ source/, 'cfg.add_buffers()->set_size_kb(1024);\ncfg.set_duration_ms(5);'],
  [/query with no result/, 'select * from stats'],
  [/paste the rows/, "select * from stats where severity = 'data_loss' and value != 0"],
  [/log with none/, '03-02 09:41:10.118 612 612 I ActivityManager: Start proc'],
  [/line 1, column 1/, `}\n${BLOCKS}`],
])('says what cannot be read: %s', async (message, text) => {
  await expect(inspected(text)).rejects.toThrow(message);
});
