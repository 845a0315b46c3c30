import type { Job, KindName, Problem, Status } from '@primalq/problems';
import type { VNode } from 'preact';
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import { api } from '../service/connection';
import { useLive } from '../service/use-live';
import { Card, Empty, Pending, Scroller } from '../ui/parts';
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

/** The answer at a glance: its chart, or why there is no solution. */
export function Answer({
  job: { id, kind, result },
  problem,
}: {
  job: Job;
  problem: Problem | undefined;
}): VNode | null {
  if (result === null) return null;
  if (result.conflict !== undefined) return <Conflict members={result.conflict} problem={problem} />;
  const explanation = WITHOUT_SOLUTION[result.status];
  if (explanation !== undefined) {
    return (
      <Card title="No answer">
        <Empty>{explanation}</Empty>
      </Card>
    );
  }
  const title = CHART_TITLES[kind];
  return title === undefined ? null : <AnswerChart jobId={id} title={title} />;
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
  const [isShrunk, setShrunk] = useState(false);
  const picture = useRef<HTMLImageElement>(null);
  useEffect(() => {
    const image = picture.current;
    if (image === null) return undefined;
    const resizes = new ResizeObserver(() => setShrunk(image.width < image.naturalWidth));
    resizes.observe(image);
    return () => resizes.disconnect();
  }, [url]);
  const toggle = (isShrunk || isFullSize) && (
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
          <img class={isFullSize ? 'answer' : 'answer fitted'} src={url} alt={title} ref={picture} />
        </Scroller>
      )}
    </Card>
  );
}
