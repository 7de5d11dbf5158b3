import { DeterministicSampler } from '../../buffers/datadog/deterministic-sampler';
import { isUnsampled } from '../../buffers/datadog/priority';
import { AgentRateSampler, passesGate, RuleSampler } from '../../buffers/datadog/priority-samplers';

interface Setup {
  kind: 'deterministic' | 'agent' | 'rule';
  rate?: number;
  limit?: number;
}

type Step =
  | { op: 'threshold' }
  | { op: 'sample'; idLow: string }
  | { op: 'setAgentRate'; rate: number }
  | { op: 'decide'; idLow: string; atMs: number };

function halvesOf(id: string): [high32: number, low32: number] {
  return [Number(BigInt(id) >> 32n), Number(BigInt.asUintN(32, BigInt(id)))];
}

export function startCase({ kind, rate = 1, limit = 0 }: Setup): (step: Step) => object {
  const hash = new DeterministicSampler(rate);
  const agentSampler = new AgentRateSampler();
  const ruleSampler = new RuleSampler(limit);

  return (step) => {
    switch (step.op) {
      case 'threshold':
        return { threshold: hash.threshold.toString() };
      case 'sample':
        return { keep: hash.keeps(...halvesOf(step.idLow)) };
      case 'setAgentRate':
        agentSampler.setRate(step.rate);
        return {};
      case 'decide': {
        const id = halvesOf(step.idLow);
        const priority =
          kind === 'rule' ? ruleSampler.priorityOf(hash.keeps(...id), step.atMs * 1e6) : agentSampler.priorityOf(...id);
        return { priority, published: passesGate('priority', !isUnsampled(priority), false) };
      }
      default:
        throw new Error(`datadog-sampler has no op "${(step as Step).op}"`);
    }
  };
}
