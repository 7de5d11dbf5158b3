import { Rehearser } from '../rehearsal';

export function rehearse(script) {
  const rehearser = new Rehearser();
  rehearser.begin(script);
  for (;;) {
    const lanes = rehearser.advance();
    if (lanes !== undefined) return lanes;
  }
}
