import {
  InputError,
  type KindName,
  kindOf,
  type Problem,
  type ProblemOf,
  type Result,
  type Solution,
  type SolutionOf,
} from '@primalq/problems';
import { type OutputFile, RESULT_FORMATS, type ResultFormat } from './files';
import { writeCsv } from './writers/csv';
import { writeLp } from './writers/lp';
import { writeMps } from './writers/mps';
import { writeSol } from './writers/sol';
import { drawCover } from './writers/svg/cover';
import { drawGantt } from './writers/svg/gantt';
import { drawLoads } from './writers/svg/loads';
import type { Heading } from './writers/svg/picture';
import { drawRoster } from './writers/svg/roster-grid';
import type { OutputTable } from './writers/table';
import { assignmentTables } from './writers/tables/assignment';
import { linearTables } from './writers/tables/linear';
import { rosterTables } from './writers/tables/roster';
import { staffingTables } from './writers/tables/staffing';
import { tasksTables } from './writers/tables/tasks';

interface Writers<Given, Answer> {
  /** For a picture: what it is called, and its objective in words. */
  readonly title?: string;
  describe?(problem: Given, objective: Result['objective']): string;
  /** CSV has the first table, and a workbook has them all. */
  tables(problem: Given, solution: Answer): OutputTable[];
  svg?(problem: Given, solution: Answer, heading: Heading): string;
  sol?(problem: Given, solution: Answer, result: Result): string;
  ics?(problem: Given, solution: Answer, title?: string): Promise<string>;
  hasDates?(problem: Given): boolean;
}

const WRITERS: { [Name in KindName]: Writers<ProblemOf<Name>, SolutionOf<Name>> } = {
  linear: { tables: linearTables, sol: writeSol },
  staffing: {
    title: 'Cover against demand',
    describe: (_, cost) => `cost ${cost}`,
    tables: staffingTables,
    svg: drawCover,
  },
  assignment: {
    title: 'Loads',
    describe: ({ sense }, value) => `${sense === 'max' ? 'profit' : 'cost'} ${value}`,
    tables: assignmentTables,
    svg: drawLoads,
  },
  tasks: {
    title: 'Schedule',
    describe: ({ objective = 'makespan', calendar }, value) => {
      const unit =
        calendar !== undefined && objective === 'makespan'
          ? ` ${calendar.unit}${value === 1 ? '' : 's'}`
          : '';
      return `${objective.replace(/[A-Z]/g, ' $&').toLowerCase()} ${value}${unit}`;
    },
    tables: tasksTables,
    svg: drawGantt,
    ics: async (...given) => (await import('./writers/ics')).tasksCalendar(...given),
    hasDates: ({ calendar }) => calendar !== undefined,
  },
  roster: {
    title: 'Roster',
    describe: (_, penalty) => `penalty ${penalty}`,
    tables: rosterTables,
    svg: drawRoster,
    ics: async (...given) => (await import('./writers/ics')).rosterCalendar(...given),
    hasDates: ({ startDate }) => startDate !== undefined,
  },
};

const PLAIN_TEXT = 'text/plain; charset=utf-8';
const MEDIA_TYPES = {
  json: 'application/json',
  csv: 'text/csv; charset=utf-8',
  xlsx: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
  svg: 'image/svg+xml',
  ics: 'text/calendar; charset=utf-8',
  sol: PLAIN_TEXT,
  lp: PLAIN_TEXT,
  mps: PLAIN_TEXT,
};

function fileOf(extension: keyof typeof MEDIA_TYPES, content: string | Uint8Array): OutputFile {
  return { content, mediaType: MEDIA_TYPES[extension], extension };
}

async function workbookOf(tables: readonly OutputTable[]): Promise<OutputFile> {
  return fileOf('xlsx', await (await import('./writers/xlsx')).writeXlsx(tables));
}

export function resultFormatsFor(problem: Problem): readonly ResultFormat[] {
  const writers: Writers<Problem, Solution> = WRITERS[problem.kind];
  const offered = {
    json: true,
    csv: true,
    xlsx: true,
    svg: writers.svg,
    sol: writers.sol,
    ics: writers.hasDates?.(problem),
  };
  return RESULT_FORMATS.filter((format) => offered[format]);
}

/** Throws `InputError` where the format does not suit the problem or the result. */
export async function writeResult(
  format: ResultFormat,
  problem: Problem,
  result: Result,
  title?: string,
): Promise<OutputFile> {
  const offered = resultFormatsFor(problem);
  const writers: Writers<Problem, Solution> = WRITERS[problem.kind];
  if (!offered.includes(format)) {
    const cause =
      format === 'ics' && writers.ics
        ? 'ics needs a problem with real dates'
        : `${format} does not suit the ${problem.kind} kind`;
    throw InputError.at('format', `${cause}; use ${offered.join(', ')}`);
  }
  if (format === 'json') return fileOf(format, JSON.stringify(result));

  const { solution } = result;
  if (solution === null) {
    if (format === 'sol' && result.status === 'infeasible') return fileOf(format, '=infeas=\n');
    throw InputError.at(
      'format',
      `the result is ${result.status} and has no solution to write as ${format}; use json`,
    );
  }
  if (format === 'csv') return fileOf(format, writeCsv(writers.tables(problem, solution).slice(0, 1)));
  if (format === 'xlsx') return workbookOf([...writers.tables(problem, solution), summaryOf(result, title)]);

  const { sol, ics, svg, describe, title: usualTitle } = writers as Required<typeof writers>;
  if (format === 'sol') return fileOf(format, sol(problem, solution, result));
  if (format === 'ics') return fileOf(format, await ics(problem, solution, title));
  const bound = result.status === 'optimal' || result.bound === null ? '' : `, bound ${result.bound}`;
  const subtitle = `${describe(problem, result.objective)} (${result.status}${bound})`;
  return fileOf(format, svg(problem, solution, { title: title || usualTitle, subtitle }));
}

function summaryOf(
  { status, objective, bound, gap, proof, stopReason }: Result,
  title: string | undefined,
): OutputTable {
  const figures = {
    Name: title ?? null,
    Status: status,
    Objective: objective,
    Bound: bound,
    Gap: gap,
    Proof: proof,
    'Stop reason': stopReason,
  };
  return {
    name: 'Summary',
    header: ['Result', 'Value'],
    rows: Object.entries(figures).filter(([, value]) => value !== null),
  };
}

/** The problem's linear model, for another solver. Throws `InputError` if it would be too large. */
export async function writeModel(format: 'lp' | 'mps', problem: Problem): Promise<OutputFile> {
  const { model } = kindOf(problem).translate(problem);
  return fileOf(format, format === 'lp' ? writeLp(model) : writeMps(model));
}

/** Throws `InputError` for the linear kind, which has no spreadsheet layout. */
export async function writeTemplate(kind: KindName, format: 'csv' | 'xlsx'): Promise<OutputFile> {
  const { TEMPLATES } = await import('./writers/templates');
  if (kind === 'linear') {
    throw InputError.at(
      'kind',
      `a linear model is written as JSON, LP or MPS; there are templates for ${Object.keys(TEMPLATES).join(', ')}`,
    );
  }
  return format === 'csv' ? fileOf(format, writeCsv(TEMPLATES[kind])) : workbookOf(TEMPLATES[kind]);
}
