import type { KindName, Solution } from '@primalq/problems';
import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { Card, Empty } from '../ui/parts';
import { type Column, LongTable } from '../ui/table';
import { type AnswerTable, answerTables } from './answer-tables';

export function SolutionTables({ kind, solution }: { kind: KindName; solution: Solution }): VNode {
  const tables = useMemo(() => answerTables(kind, solution), [kind, solution]);
  return (
    <>
      {tables.map((table) => (
        <SearchableTable key={table.title} table={table} />
      ))}
    </>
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
