import * as z from 'zod/mini';
import { findBuffer, registeredBuffers } from '../adapters/buffer-registry';
import { InputError, type Problem } from './input-error';
import { linkSettings } from '../link/settings';
import { integer, listOf, milliseconds, number, numberIn } from './fields';
import { MAX_DURATION_MS, MAX_INTERVENTIONS, MAX_RUN_BYTES, MAX_RUN_RECORDS, MAX_WRITERS } from './limits';
import { fullLoad } from './offered-load';
import { type BufferSettings, type Intervention, type Scenario, SCENARIO_VERSION } from './scenario';
import { CORE_INTERVENTIONS, samplerSettings, sinkSettings } from './stage-settings';
import { workloadSettings } from './workload-settings';

const PROBLEMS_SHOWN = 5;

const outline = z.strictObject({
  version: z._default(z.literal(SCENARIO_VERSION, `must be ${SCENARIO_VERSION}`), SCENARIO_VERSION),
  seed: integer(0, 2 ** 32 - 1, 1),
  durationMs: milliseconds(10_000, 0.001),
  scale: number(1, 1e6, 1),
  workload: z.prefault(workloadSettings, {}),
  sampler: z.prefault(samplerSettings, {}),
  buffer: z.looseObject({ kind: z.string('must name a buffer') }, 'must be given, such as {"kind": "perfetto"}'),
  link: z.prefault(linkSettings, {}),
  sink: z.prefault(sinkSettings, {}),
  interventions: z._default(
    listOf(
      z.looseObject({ atMs: numberIn(0, MAX_DURATION_MS, 'ms'), action: z.string('must name an action') }),
      MAX_INTERVENTIONS,
    ),
    [],
  ),
});

function refuse(problems: Problem[]): never {
  const lines = problems.slice(0, PROBLEMS_SHOWN).map(({ path, message }) => `${path || 'The scenario'} ${message}`);
  if (problems.length > PROBLEMS_SHOWN) lines.push(`and ${problems.length - PROBLEMS_SHOWN} more`);
  throw new InputError(lines.join('; '), problems);
}

export function parseAt<Schema extends z.ZodMiniType>(
  schema: Schema,
  input: unknown,
  ...at: PropertyKey[]
): z.output<Schema> {
  const result = z.safeParse(schema, input, {
    error: (issue) => (issue.code === 'invalid_type' ? `must be of type ${issue.expected}` : 'is not valid'),
  });
  if (result.success) return result.data;
  return refuse(
    result.error.issues.flatMap((issue) => {
      const path = [...at, ...issue.path];
      if (issue.code !== 'unrecognized_keys') return [{ path: path.join('.'), message: issue.message }];
      return issue.keys.map((key) => ({ path: [...path, key].join('.'), message: 'is not a known setting' }));
    }),
  );
}

/** An action of another buffer is kept, and ignored in the run, so that changing the buffer loses nothing. */
function parseIntervention({ atMs, action, ...parameters }: Intervention, index: number, kind: string): Intervention {
  const tables = [
    CORE_INTERVENTIONS,
    findBuffer(kind)?.interventions ?? {},
    ...registeredBuffers().map((b) => b.interventions),
  ];
  const table: Record<string, z.ZodMiniType> | undefined = tables.find((each) => Object.hasOwn(each, action));
  if (table === undefined) {
    const known = tables.slice(0, 2).flatMap((each) => Object.keys(each));
    refuse([{ path: `interventions.${index}.action`, message: `must be one of ${known.join(', ')}` }]);
  }
  return { atMs, action, ...(parseAt(table[action], parameters, 'interventions', index) as object) };
}

function weightProblems(scenario: Scenario): Problem[] {
  const writerCount = scenario.workload.groups.reduce((sum, group) => sum + group.writers, 0);
  const { records, bytes } = fullLoad(scenario);
  const advice = 'Shorten the run, or lower the rates';
  const messages = [
    writerCount > MAX_WRITERS && `has ${writerCount} writers; the limit is ${MAX_WRITERS}`,
    records > MAX_RUN_RECORDS &&
      `offers ${Math.ceil(records / 1e6)} million records; the limit is ${MAX_RUN_RECORDS / 1e6} million. ${advice}`,
    bytes > MAX_RUN_BYTES &&
      `offers ${Math.ceil(bytes / 2 ** 30)} GiB; the limit is ${MAX_RUN_BYTES / 2 ** 30} GiB. ${advice} or sizes`,
  ];
  return messages.filter((message) => message !== false).map((message) => ({ path: 'workload', message }));
}

function deepFreeze<Value>(value: Value): Value {
  if (typeof value === 'object' && value !== null) Object.values(Object.freeze(value)).forEach(deepFreeze);
  return value;
}

/** Validates a scenario and fills in its defaults. Throws an InputError that says what is wrong, and where. */
export function parseScenario(input: unknown): Scenario {
  const version = (input as { version?: unknown } | null)?.version;
  if (typeof version === 'number' && version > SCENARIO_VERSION) {
    throw new InputError(
      `This scenario is of version ${version}, from a newer Ringscope. This one reads version ${SCENARIO_VERSION}.`,
    );
  }
  const parsed = parseAt(outline, input);
  const { kind } = parsed.buffer;
  const definition =
    findBuffer(kind) ??
    refuse([
      {
        path: 'buffer.kind',
        message: `must be one of ${registeredBuffers()
          .map((each) => each.kind)
          .join(', ')}`,
      },
    ]);
  const scenario: Scenario = {
    ...parsed,
    buffer: parseAt(definition.settings, parsed.buffer, 'buffer') as BufferSettings,
    interventions: parsed.interventions.map((each, index) => parseIntervention(each, index, kind)),
  };
  const problems = [...weightProblems(scenario), ...(definition.validate?.(scenario) ?? [])];
  return problems.length > 0 ? refuse(problems) : deepFreeze(scenario);
}
