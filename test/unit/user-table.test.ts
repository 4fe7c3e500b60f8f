import { expect, test } from 'vitest';
import { readUserTable } from '../../solver/case/user-table.ts';

test.each(['#DIV/0!', 'about 0', 'inf'])('a first row with "%s" is refused, not skipped', (cell) => {
  expect(() => readUserTable(`time,position\n${cell},0\n0.5,1\n1,2\n`)).toThrow(/^Line 2: .* is not a number/);
});

test('a row of bare units under the names is read as their units', () => {
  const { columns } = readUserTable('time,speed\ns,m/s\n0,1\n1,2\n');
  expect(columns).toMatchObject([
    { name: 'time', unit: 's', values: [0, 1] },
    { name: 'speed', unit: 'm/s', values: [1, 2] },
  ]);
});
