import type { Numeric } from '@primalq/problems';
import uPlot from 'uplot';
import { formatDuration, formatNumber, NO_FIGURE } from '../ui/figures';
import { type Convergence, type Moment, risingAlong, type Sample } from './convergence';

const HEIGHT = 230;
const FONT = '12px system-ui, sans-serif';
const compact = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 6 });

function plotted(value: Numeric | null): number | null {
  return value !== null && Number.isFinite(Number(value)) ? Number(value) : null;
}

/** Objective and bound as steps, with the gap shaded, a tick for each checkpoint and a line for each resume. */
export class ConvergencePlot {
  private readonly plot: uPlot;
  private readonly resizes: ResizeObserver;
  private readonly scheme = matchMedia('(prefers-color-scheme: dark)');
  private convergence: Convergence = { samples: [], checkpoints: [], resumes: [] };
  private samples: readonly Sample[] = [];

  constructor(
    private readonly holder: HTMLElement,
    private readonly axis: keyof Moment,
  ) {
    this.plot = new uPlot(this.options(), [[], [], []], holder);
    this.resizes = new ResizeObserver(() => this.plot.setSize({ width: holder.clientWidth, height: HEIGHT }));
    this.resizes.observe(holder);
    this.scheme.onchange = () => this.plot.redraw();
  }

  show(convergence: Convergence): void {
    const { plot, axis } = this;
    const { min, max } = plot.scales.x;
    const isZoomed =
      plot.data[0].length > 1 && (Number(min) > 0 || Number(max) < Number(this.samples.at(-1)?.[axis]));
    this.convergence = convergence;
    this.samples = risingAlong(axis, convergence.samples);
    const data: uPlot.AlignedData = [
      this.samples.map((sample) => sample[axis]),
      this.samples.map(({ objective }) => plotted(objective)),
      this.samples.map(({ bound }) => plotted(bound)),
    ];
    // A batch takes effect at once, so the next call cannot mistake the old scale for a zoom.
    plot.batch(() => plot.setData(data, !isZoomed));
    if (isZoomed) plot.redraw();
  }

  dispose(): void {
    this.scheme.onchange = null;
    this.resizes.disconnect();
    this.plot.destroy();
  }

  /** Read at each drawing, so that the chart follows the colour scheme. */
  private colour(name: string): () => string {
    return () => getComputedStyle(this.holder).getPropertyValue(name);
  }

  private options(): uPlot.Options {
    const isTime = this.axis === 'seconds';
    const formatX = (x: number): string => (isTime ? formatDuration(1000 * x) : formatNumber(x));
    // The legend gives the figures under the pointer, or else the latest, and from the samples, where they are exact.
    const legendOf =
      (describe: (sample: Sample) => string): uPlot.Series.Value =>
      (_plot, _value, _series, index) => {
        const sample = this.samples.at(index ?? -1);
        return sample === undefined ? NO_FIGURE : describe(sample);
      };
    const line = (label: string, figure: 'objective' | 'bound'): uPlot.Series => ({
      label,
      stroke: this.colour(`--${figure}`),
      width: 2,
      paths: uPlot.paths.stepped?.({ align: 1 }),
      points: { show: (plot) => plot.data[0].length <= 30, size: 6, fill: this.colour(`--${figure}`) },
      value: legendOf((sample) => formatNumber(sample[figure])),
    });
    const axis: uPlot.Axis = {
      font: FONT,
      stroke: this.colour('--muted'),
      grid: { stroke: this.colour('--rule'), width: 1 },
      ticks: { show: false },
    };
    return {
      width: this.holder.clientWidth,
      height: HEIGHT,
      padding: [12, 24, 0, 0],
      scales: {
        x: { time: false, range: (plot, min, max) => [min > plot.data[0][0] ? min : 0, max || 1] },
      },
      series: [
        { label: isTime ? 'Time' : 'Iteration', value: legendOf((sample) => formatX(sample[this.axis])) },
        line('Objective', 'objective'),
        line('Bound', 'bound'),
      ],
      // A band is drawn only where its first series is the upper, and either may be.
      bands: [
        { series: [1, 2], fill: this.colour('--gap') },
        { series: [2, 1], fill: this.colour('--gap') },
      ],
      axes: [
        {
          ...axis,
          size: 30,
          space: 80,
          grid: { show: false },
          values: (_plot, ticks) =>
            ticks.map((tick) =>
              isTime ? `${formatNumber(tick)} s` : Number.isInteger(tick) ? compact.format(tick) : '',
            ),
        },
        {
          ...axis,
          values: (_plot, ticks) =>
            ticks.map((tick) => (Math.abs(tick) < 1e15 ? formatNumber(tick) : tick.toExponential(3))),
          size: (_plot, labels) => 20 + 7 * Math.max(2, ...(labels ?? []).map(({ length }) => length)),
        },
      ],
      cursor: { y: false },
      hooks: { draw: [(plot) => this.drawMarks(plot)] },
    };
  }

  private drawMarks(plot: uPlot): void {
    const { ctx: canvas, bbox: area } = plot;
    const pixel = uPlot.pxRatio;
    const mark = (moments: readonly Moment[], colour: string, length: number, dashes: number[]): void => {
      canvas.beginPath();
      for (const moment of moments) {
        const x = Math.round(plot.valToPos(moment[this.axis], 'x', true));
        if (x < area.left - pixel || x > area.left + area.width + pixel) continue;
        canvas.moveTo(x, area.top + area.height);
        canvas.lineTo(x, area.top + area.height - length);
      }
      canvas.strokeStyle = this.colour(colour)();
      canvas.setLineDash(dashes);
      canvas.stroke();
    };
    canvas.save();
    canvas.lineWidth = 2 * pixel;
    mark(this.convergence.checkpoints, '--checkpoint', 8 * pixel, []);
    mark(this.convergence.resumes, '--resume', area.height, [4 * pixel, 4 * pixel]);
    canvas.restore();
  }
}
