import type { Job, KindName, Problem, Status } from '@primalq/problems';
import type { VNode } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { api } from '../service/connection';
import { useLive } from '../service/use-live';
import { Card, Empty, Pending, Scroller } from '../ui/parts';
import { type Column, LongTable } from '../ui/table';
import { type AnswerTable, answerTables } from './answer-tables';
import { Conflict } from './conflict';

const CHART_TITLES: Partial<Record<KindName, string>> = {
  tasks: 'Gantt chart',
  roster: 'Roster grid',
  staffing: 'Cover against demand',
  assignment: 'Load on each agent',
};

const WITHOUT_SOLUTION: Partial<Record<Status, string>> = {
  infeasible: 'No solution meets every constraint.',
  unbounded: 'The objective can be improved without end. A bound or a constraint is probably missing.',
  unknown: 'No solution was found, and none was ruled out. More time may find one.',
};

export function Answer({ job, problem }: { job: Job; problem: Problem | undefined }): VNode | null {
  const { id, kind, result } = job;
  const tables = useMemo(() => (result?.solution ? answerTables(kind, result.solution) : []), [result]);
  if (result === null) return null;
  if (result.conflict !== undefined) return <Conflict members={result.conflict} problem={problem} />;
  const chartTitle = result.solution === null ? undefined : CHART_TITLES[kind];
  const explanation = WITHOUT_SOLUTION[result.status];
  return (
    <>
      {explanation && (
        <Card title="No answer">
          <Empty>{explanation}</Empty>
        </Card>
      )}
      {chartTitle && <AnswerChart jobId={id} title={chartTitle} />}
      {tables.map((table) => (
        <SearchableTable key={table.title} table={table} />
      ))}
    </>
  );
}

/** The service's own SVG. As an image, nothing in it can run or load. */
function AnswerChart({ jobId, title }: { jobId: string; title: string }): VNode {
  const { value: svg, error } = useLive(
    (signal) => api().jobs.download(jobId, 'svg', { signal }),
    [jobId],
    null,
  );
  const url = useMemo(
    () => svg && URL.createObjectURL(new Blob([svg as BlobPart], { type: 'image/svg+xml' })),
    [svg],
  );
  useEffect(() => () => url && URL.revokeObjectURL(url), [url]);
  const [isFullSize, setFullSize] = useState(false);
  const toggle = (
    <button type="button" class="small" onClick={() => setFullSize(!isFullSize)}>
      {isFullSize ? 'Fit to width' : 'Full size'}
    </button>
  );
  return (
    <Card title={title} aside={toggle}>
      {url === undefined ? (
        <Pending error={error} />
      ) : (
        <Scroller label={title}>
          <img class={isFullSize ? 'answer' : 'answer fitted'} src={url} alt={title} />
        </Scroller>
      )}
    </Card>
  );
}

function SearchableTable({ table: { title, headings, figures, rows } }: { table: AnswerTable }): VNode {
  const [search, setSearch] = useState('');
  const found = useMemo(() => {
    const wanted = search.trim().toLowerCase();
    return wanted === ''
      ? rows
      : rows.filter((row) => row.some((cell) => cell.toLowerCase().includes(wanted)));
  }, [rows, search]);
  const columns = headings.map(
    (heading, position): Column<readonly string[]> => ({
      heading,
      look: position === 0 ? 'name' : figures.includes(heading) ? 'number' : undefined,
      cell: (row) => row[position],
    }),
  );
  const field = rows.length > 10 && (
    <input
      type="search"
      aria-label={`Search ${title}`}
      placeholder="Search"
      onInput={({ currentTarget }) => setSearch(currentTarget.value)}
    />
  );
  return (
    <Card title={title} aside={field}>
      {found.length === 0 ? (
        <Empty>Nothing matches.</Empty>
      ) : (
        <LongTable key={search} label={title} items={found} columns={columns} />
      )}
    </Card>
  );
}
