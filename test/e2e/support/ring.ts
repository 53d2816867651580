// A grid and a schedule whose answers can be worked out by hand.
import { textFile } from './inputs.ts';

/** Three like lines in a ring. The line 1-3 takes two thirds of North's MW to the city, and a third of South's. */
export const RING = textFile(
  'ring.m',
  `function mpc = ring
mpc.version = '2';
mpc.baseMVA = 100;
mpc.bus = [
  1 3   0  0 0 0 1 1 0 230 1 1.1 0.9;
  2 2   0  0 0 0 1 1 0 230 1 1.1 0.9;
  3 1 120 10 0 0 1 1 0 230 1 1.1 0.9;
];
mpc.gen = [
  1 110 0 100 -100 1 100 1 200 0;
  2  10 0 100 -100 1 100 1 100 5;
];
mpc.branch = [
  1 2 0.002 0.05 0 150 0 0 0 0 1 -30 30;
  1 3 0.002 0.05 0  70 0 0 0 0 1 -30 30;
  2 3 0.002 0.05 0 150 0 0 0 0 1 -30 30;
];
mpc.gen_name = {'North'; 'South'};
`,
);

/** Two days of 90 MW from North, but for 120 MW at 18:00 on the first, which overloads the line 1-3. */
export const hourly = (heading, cells) =>
  [
    heading,
    ...Array.from({ length: 48 }, (_, hour) => {
      const time = `2030-03-0${1 + Math.floor(hour / 24)} ${String(hour % 24).padStart(2, '0')}:00`;
      return `${time},${cells(hour === 18 ? 120 : 90)}`;
    }),
  ].join('\n');
export const dispatch = (south) =>
  textFile(
    'run 7.csv',
    hourly(`Time,North,${south}`, (load) => `${load},0`),
  );
export const LOADS = textFile('demand.csv', hourly('Time,Area 1', String));
