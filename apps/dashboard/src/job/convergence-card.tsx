import { hasEnded, type Job } from '@primalq/problems';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { Link } from '../navigation/link';
import { hrefWith, queryParameter } from '../navigation/location';
import { countOf } from '../ui/figures';
import { Card, Empty } from '../ui/parts';
import { type Convergence, type Moment, risingAlong } from './convergence';
import { ConvergencePlot } from './convergence-plot';

const AXES = { seconds: 'Time', iteration: 'Iterations' };
/** Events are timed to the millisecond, which is too coarse for a solve shorter than this. */
const SHORTEST_TIMED_MS = 250;

function axisFor({ result }: Job): keyof Moment {
  const chosen = queryParameter('axis');
  if (chosen === 'seconds' || chosen === 'iteration') return chosen;
  return result !== null && result.stats.solveMs < SHORTEST_TIMED_MS ? 'iteration' : 'seconds';
}

export function ConvergenceCard({ job, convergence }: { job: Job; convergence: Convergence }): VNode | null {
  const { samples, checkpoints, resumes } = convergence;
  const figured = samples.filter(({ objective, bound }) => objective !== null || bound !== null);
  const hasCourse =
    risingAlong('iteration', figured).length > 1 || risingAlong('seconds', figured).length > 1;
  if (hasEnded(job.state) && (!hasCourse || job.result?.status === 'infeasible')) return null;
  if (figured.length === 0) {
    return (
      <Card title="Convergence">
        <Empty>{job.state === 'queued' ? 'Waiting for a worker.' : 'No solution or bound yet.'}</Empty>
      </Card>
    );
  }

  const axis = axisFor(job);
  const aside = (
    <>
      {checkpoints.length > 0 && <span class="mark">{countOf(checkpoints.length, 'checkpoint')}</span>}
      {resumes.length > 0 && <span class="mark resume">{countOf(resumes.length, 'resume')}</span>}
      <nav class="filters" aria-label="Horizontal axis">
        {Object.entries(AXES).map(([choice, name]) => (
          <Link key={choice} href={hrefWith({ axis: choice })} isCurrent={choice === axis}>
            {name}
          </Link>
        ))}
      </nav>
    </>
  );
  return (
    <Card title="Convergence" aside={aside}>
      <Chart key={axis} axis={axis} convergence={convergence} />
    </Card>
  );
}

function Chart({ axis, convergence }: { axis: keyof Moment; convergence: Convergence }): VNode {
  const holder = useRef<HTMLDivElement>(null);
  const plot = useRef<ConvergencePlot>(null);
  useLayoutEffect(() => {
    const made = new ConvergencePlot(holder.current as HTMLElement, axis);
    plot.current = made;
    return () => made.dispose();
  }, []);
  useLayoutEffect(() => plot.current?.show(convergence), [convergence]);
  return <div class="chart" ref={holder} />;
}
