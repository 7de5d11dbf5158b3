import type { RehearsedLane } from '../../content/lessons/reading';
import type { Script } from '../../content/lessons/script';
import type { Moment } from '../../content/lessons/types';
import { parseScenario } from '../../pipeline/scenario/parse-scenario';
import { Simulation } from '../../pipeline/run/simulation';
import { type Position } from '../../pipeline/run/position';
import { msToNs } from '../../units';
import { Deadline } from '../deadline';
import { Gauge } from './gauge';

const SLICE_MS = 30;

/** Runs scenarios off screen, to learn where a lesson's moments fall and what the figures are there. */
export class Rehearsal {
  readonly lanes: RehearsedLane[];
  private readonly gauges: Gauge[];
  private readonly moments: Moment[];

  constructor({ scenarios, moments }: Script) {
    this.moments = moments;
    this.gauges = scenarios.map((scenario) => new Gauge(new Simulation(parseScenario(scenario))));
    this.lanes = this.gauges.map((gauge) => ({
      scenario: gauge.simulation.scenario,
      letters: gauge.simulation.roster.writers.map(({ letter }) => letter),
      snapshots: [gauge.snapshot({ atNs: 0, beat: 0 })],
    }));
  }

  /** Says whether every moment has been measured. Throws if one of them never comes. */
  advance(deadline?: Deadline): boolean {
    for (const moment of this.moments.slice(this.lanes[0].snapshots.length - 1)) {
      const positions = this.reach(moment, deadline);
      if (positions === undefined) return false;
      this.gauges.forEach((gauge, lane) => {
        this.lanes[lane].snapshots.push(gauge.snapshot(positions[lane]));
        gauge.wanted = gauge.found = undefined;
      });
    }
    return true;
  }

  private reach(moment: Moment, deadline: Deadline | undefined): Position[] | undefined {
    const target = moment === 'end' ? { atNs: Infinity, beat: 0 } : this.locate(moment, deadline);
    if (target === undefined) return undefined;
    for (const gauge of this.gauges) {
      while (gauge.simulation.isShortOf(target)) {
        if (deadline?.hasPassed()) return undefined;
        gauge.step();
      }
    }
    return this.gauges.map(({ simulation }) => (moment === 'end' ? simulation.position : target));
  }

  private locate(moment: Exclude<Moment, 'end'>, deadline: Deadline | undefined): Position | undefined {
    if ('atMs' in moment) return { atNs: msToNs(moment.atMs), beat: 0 };
    const [gauge] = this.gauges;
    gauge.wanted = moment;
    while (gauge.found === undefined) {
      if (gauge.simulation.isEnded) throw new Error(`The run ended without the event ${JSON.stringify(moment)}`);
      if (deadline?.hasPassed()) return undefined;
      gauge.step();
    }
    return { atNs: gauge.found.atNs, beat: gauge.found.beat };
  }
}

/** All that the page can ask of the lessons' worker. It does one rehearsal at a time, so beginning one cancels the last. */
export class Rehearser {
  private rehearsal: Rehearsal | undefined;

  begin(script: Script): void {
    this.rehearsal = undefined;
    this.rehearsal = new Rehearsal(script);
  }

  /** Does a slice of the work. Ask again while the result is undefined. */
  advance(): RehearsedLane[] | undefined {
    const { rehearsal } = this;
    if (rehearsal === undefined) throw new Error('No rehearsal has begun');
    return rehearsal.advance(new Deadline(SLICE_MS)) ? rehearsal.lanes : undefined;
  }
}
