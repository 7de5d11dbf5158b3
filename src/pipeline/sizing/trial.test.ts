import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ringBytes, withRecycledMemory } from '../../buffers/recycled-memory';
import { MIB } from '../../units';
import { arbitraryScenario } from '../perfetto/testing/arbitrary-scenario';
import { reportOf } from '../run/report';
import { Simulation } from '../run/simulation';
import { parseScenario } from '../scenario/parse-scenario';

it('ends a run the same way on memory that another has used', () => {
  const property = fc.property(arbitraryScenario({ corrupts: true }), (input) => {
    const scenario = parseScenario(input);
    withRecycledMemory(() => scenario.buffer.buffers.forEach(() => ringBytes(MIB).fill(0xa5)));
    const recycled = withRecycledMemory(() => {
      const simulation = new Simulation(scenario);
      expect(simulation.adapter.service.buffers[0].bytes[0]).toBe(0xa5);
      return reportOf(simulation.runToEnd());
    });
    expect(recycled).toEqual(reportOf(new Simulation(scenario).runToEnd()));
  });
  fc.assert(property, { seed: 4, numRuns: 20 });
});
