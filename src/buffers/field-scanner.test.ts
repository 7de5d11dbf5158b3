import { BinaryWriter } from '@bufbuild/protobuf/wire';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FieldScanner, scan } from './field-scanner';

test('reads what a protobuf library writes, and calls every prefix that splits a field cut off', () => {
  const field = fc.tuple(
    fc.oneof(fc.integer({ min: 1, max: 3000 }), fc.constant(2 ** 26)),
    fc.bigInt(0n, 2n ** 64n - 1n),
    fc.nat(64),
  );
  const property = fc.property(field, ([number, bits, shift]) => {
    const value = bits >> BigInt(shift);
    const first = new BinaryWriter().tag(number, 0).uint64(value).finish();
    const bytes = new BinaryWriter()
      .raw(first)
      .tag(number, 2)
      .bytes(new Uint8Array(3 * shift))
      .finish();
    const fields = scan(bytes);
    expect([fields.next(), fields.field, fields.exactValue()]).toEqual([true, number, value]);
    expect([fields.next(), fields.payload().length, fields.next(), fields.fault]).toEqual([
      true,
      3 * shift,
      false,
      'none',
    ]);
    for (let end = 1; end < Math.min(bytes.length, 24); end++) {
      fields.reset(bytes, 0, end).seek(0, 0);
      expect(fields.fault).toBe(end === first.length ? 'none' : 'cut-off');
    }
  });
  fc.assert(property, { seed: 1 });
});

test.each([[[0, 1]], [[0x80, 0x80, 0x80, 0x80, 0x7f, 1]]])(
  'only a lenient scan takes the field number in %j',
  (bytes) => {
    expect(scan(Uint8Array.from(bytes)).next()).toBe(false);
    expect(new FieldScanner(true).reset(Uint8Array.from(bytes)).next()).toBe(true);
  },
);
