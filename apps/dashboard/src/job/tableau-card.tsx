import { type CheckpointView, hasEnded, type Job, type TableauView } from '@primalq/problems';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { api } from '../service/connection';
import { useLive } from '../service/use-live';
import { formatNumber } from '../ui/figures';
import { Card, Empty, Pending, Scroller } from '../ui/parts';
import { Stepper } from '../ui/table';

const ROWS_SHOWN = 15;
const COLUMNS_SHOWN = 10;
/** A larger tableau is megabytes of JSON, so it is read again only on request. */
const MOST_LIVE_ENTRIES = 50_000;

function isSmall({ tableau }: CheckpointView): boolean {
  return tableau === undefined || tableau.rows.length * tableau.columnNames.length <= MOST_LIVE_ENTRIES;
}

export function TableauCard({ job: { id, state } }: { job: Job }): VNode {
  const {
    value: checkpoint,
    error,
    refresh,
  } = useLive(
    (signal) => api().jobs.checkpoint(id, { signal }),
    [state],
    hasEnded(state) ? null : (loaded) => (state === 'running' && isSmall(loaded) ? 2000 : null),
  );
  if (checkpoint?.tableau === undefined) {
    return (
      <Card title="Tableau">
        {checkpoint === undefined ? (
          <Pending error={error} />
        ) : (
          <Empty>
            The latest checkpoint, of the {checkpoint.engine} engine at iteration{' '}
            {formatNumber(checkpoint.iteration)}, has no tableau. The method <code>primal</code> keeps one.
          </Empty>
        )}
      </Card>
    );
  }
  const { tableau, iteration } = checkpoint;
  const aside = (
    <>
      Phase {tableau.phase}, after iteration {formatNumber(iteration)}
      {state === 'running' && !isSmall(checkpoint) && (
        <button type="button" class="small" onClick={refresh}>
          Refresh
        </button>
      )}
    </>
  );
  return (
    <Card title="Tableau" aside={aside}>
      <TableauWindow tableau={tableau} />
    </Card>
  );
}

/** The objective row and the constant column always show, so a window counts from position 1. */
function windowAround(position: number, length: number): number {
  return Math.floor(Math.max(0, position - 1) / length) * length;
}

function positionsIn(from: number, length: number, total: number): number[] {
  return [0, ...Array.from({ length: Math.min(length, total - 1 - from) }, (_, offset) => from + 1 + offset)];
}

/** A part of the tableau, which follows the pivot until the user moves it. */
function TableauWindow({ tableau: { rowNames, columnNames, rows, pivot } }: { tableau: TableauView }): VNode {
  const [moved, setMoved] = useState<{ row: number; column: number } | null>(null);
  const from = moved ?? {
    row: windowAround(pivot?.row ?? 0, ROWS_SHOWN),
    column: windowAround(pivot?.column ?? 0, COLUMNS_SHOWN),
  };
  const columns = positionsIn(from.column, COLUMNS_SHOWN, columnNames.length);
  const lookOf = (row: number | null, column: number | null): string | undefined => {
    const [isInRow, isInColumn] = [row === pivot?.row, column === pivot?.column];
    return isInRow && isInColumn ? 'pivot' : isInRow || isInColumn ? 'pivot-line' : undefined;
  };
  return (
    <>
      <p class="padded">
        {pivot === null ? (
          'There is no next pivot.'
        ) : (
          <>
            The next cut comes from row <strong>{rowNames[pivot.row]}</strong>, and pivots in column{' '}
            <strong>{columnNames[pivot.column]}</strong>.
          </>
        )}{' '}
        <span class="muted">
          A row's variable is its constant minus each entry times its column's variable.
        </span>
      </p>
      <Scroller label="Tableau">
        <table class="tableau">
          <thead>
            <tr>
              <th scope="col">Row</th>
              {columns.map((column) => (
                <th key={column} scope="col" class={lookOf(null, column)}>
                  {columnNames[column]}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {positionsIn(from.row, ROWS_SHOWN, rows.length).map((row) => (
              <tr key={row}>
                <th scope="row" class={lookOf(row, null)}>
                  {rowNames[row]}
                </th>
                {columns.map((column) => (
                  <td key={column} class={lookOf(row, column)}>
                    {formatNumber(rows[row][column])}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </Scroller>
      <div class="pagers">
        {moved !== null && pivot !== null && (
          <button type="button" class="small" onClick={() => setMoved(null)}>
            Follow the pivot
          </button>
        )}
        <Stepper
          noun="rows"
          from={from.row}
          step={ROWS_SHOWN}
          total={rows.length - 1}
          onMove={(row) => setMoved({ ...from, row })}
        />
        <Stepper
          noun="columns"
          from={from.column}
          step={COLUMNS_SHOWN}
          total={columnNames.length - 1}
          onMove={(column) => setMoved({ ...from, column })}
        />
      </div>
    </>
  );
}
