import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import { formatNumber } from './figures';
import { Scroller } from './parts';

export interface Column<Item> {
  readonly heading: string;
  /** `name` takes the spare width, `number` aligns right, and `minor` is left out on a phone. */
  readonly look?: 'name' | 'number' | 'minor' | 'number minor';
  cell(item: Item): ComponentChildren;
}

interface TableProps<Item> {
  readonly label: string;
  readonly items: readonly Item[];
  readonly columns: readonly Column<Item>[];
  /** Keeps the focus on a row that moves. */
  keyOf?(item: Item): string;
}

export function Table<Item>({ label, items, columns, keyOf }: TableProps<Item>): VNode {
  return (
    <Scroller label={label}>
      <table>
        <thead>
          <tr>
            {columns.map(({ heading, look }) => (
              <th key={heading} scope="col" class={look}>
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {items.map((item, position) => (
            <tr key={keyOf?.(item) ?? position}>
              {columns.map(({ heading, look, cell }) => (
                <td key={heading} class={look}>
                  {cell(item)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </Scroller>
  );
}

const ROWS_A_PAGE = 25;

/** A table whose items are all in memory, however many, of which one page is drawn. */
export function LongTable<Item>({ items, ...table }: TableProps<Item>): VNode {
  const [wanted, setWanted] = useState(0);
  const from = wanted < items.length ? wanted : 0;
  return (
    <>
      <Table {...table} items={items.slice(from, from + ROWS_A_PAGE)} />
      <Stepper noun="rows" from={from} step={ROWS_A_PAGE} total={items.length} onMove={setWanted} />
    </>
  );
}

interface StepperProps {
  readonly noun: string;
  readonly from: number;
  readonly step: number;
  readonly total: number;
  onMove(from: number): void;
}

/** Moves a window of `step` items over `total`. */
export function Stepper({ noun, from, step, total, onMove }: StepperProps): VNode | null {
  if (total <= step) return null;
  const to = Math.min(total, from + step);
  return (
    <div class="pager">
      <span>
        {formatNumber(from + 1)}–{formatNumber(to)} of {formatNumber(total)} {noun}
      </span>
      <button
        type="button"
        class="small"
        aria-label={`Previous ${noun}`}
        aria-disabled={from === 0}
        onClick={() => onMove(Math.max(0, from - step))}
      >
        Previous
      </button>
      <button
        type="button"
        class="small"
        aria-label={`Next ${noun}`}
        aria-disabled={to === total}
        onClick={() => to < total && onMove(to)}
      >
        Next
      </button>
    </div>
  );
}
