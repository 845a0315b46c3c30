import { type Static, Type } from '@sinclair/typebox';
import { byId, closed, nullable, numeric, whole } from '../input/schema-parts';

const shift = closed({
  id: Type.String(),
  start: Type.Optional(whole({ minimum: 0, description: 'The first period, counted from 0.' })),
  length: Type.Optional(whole({ minimum: 1 })),
  periods: Type.Optional(Type.Array(whole({ minimum: 0 }), { description: 'In place of start and length.' })),
  cost: Type.Optional(numeric({ default: 1, description: 'For each person on the shift.' })),
  min: Type.Optional(whole({ minimum: 0, default: 0 })),
  max: Type.Optional(nullable(whole({ minimum: 0 }))),
});

export const staffingSchema = closed(
  {
    $schema: Type.Optional(Type.String()),
    kind: Type.Literal('staffing'),
    demand: Type.Array(whole({ minimum: 0 }), { description: 'People needed in each period.' }),
    cyclic: Type.Optional(Type.Boolean({ default: false, description: 'Shifts wrap past the last period.' })),
    shifts: Type.Array(shift),
    shortageCost: Type.Optional(
      numeric({ description: 'For each person missing in a period. Makes demand soft.' }),
    ),
  },
  { description: 'How many people to put on each shift.' },
);

export const staffingSolutionSchema = closed({
  counts: byId(numeric()),
  coverage: Type.Optional(Type.Array(numeric())),
});

export type Shift = Static<typeof shift>;
export type StaffingProblem = Static<typeof staffingSchema>;
export type StaffingSolution = Static<typeof staffingSolutionSchema>;
