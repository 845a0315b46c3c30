import { COLOURS } from '../palette';

export const MARGIN = 24;
/** Where the drawing starts, under the heading. */
export const TOP = 76;
const FONT = 'system-ui, -apple-system, Segoe UI, Roboto, Helvetica, Arial, sans-serif';
const FONT_SIZE = 12;

export interface Heading {
  readonly title: string;
  readonly subtitle: string;
}

type Attributes = Record<string, string | number | undefined>;

interface TextStyle {
  readonly size?: number;
  readonly anchor?: 'middle' | 'end';
  readonly fill?: string;
  readonly bold?: boolean;
  /** Longer text is cut short to this width. */
  readonly room?: number;
}

/** Users' text as XML, without the characters that XML cannot hold. */
function escaped(text: string): string {
  return text
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, ' ')
    .replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

/** An estimate on the wide side, since the viewer chooses the font. */
export function textWidth(text: string, size = FONT_SIZE): number {
  let ems = 0;
  for (const letter of text) {
    if (letter > '\u2e7f' || 'MWmw@%'.includes(letter)) ems += 1;
    else if (" ijlftr.,:;/'-()".includes(letter)) ems += 0.38;
    else ems += letter >= 'A' && letter <= 'Z' ? 0.72 : 0.64;
  }
  return ems * size;
}

/** The width of a column of labels. */
export function widthOfLabels(labels: readonly string[], most = 220): number {
  const widest = labels.reduce((width, label) => Math.max(width, textWidth(label.slice(0, 80))), 24);
  return Math.min(most, Math.ceil(widest)) + 12;
}

function shortened(text: string, room: number, size: number): string {
  const letters = [...text.slice(0, 300)];
  if (textWidth(letters.join(''), size) <= room) return text;
  while (letters.length > 0 && textWidth(`${letters.join('')}…`, size) > room) letters.pop();
  return letters.length === 0 ? '' : `${letters.join('')}…`;
}

/** The least of 1, 2, 5, 10, 20, … that is at least `least`. */
export function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(Math.max(1, least)));
  return [1, 2, 5, 10].map((factor) => factor * power).find((step) => step >= least) as number;
}

/** An SVG that needs no script, style sheet or font of its own, so it shows the same in an `<img>`. */
export class Picture {
  private readonly elements: string[] = [];

  constructor(
    readonly width: number,
    private readonly heading: Heading,
  ) {
    this.text(MARGIN, 30, heading.title, { size: 18, bold: true, room: width - 2 * MARGIN });
    this.text(MARGIN, 52, heading.subtitle, { fill: COLOURS.muted, room: width - 2 * MARGIN });
  }

  add(name: string, attributes: Attributes, content = ''): void {
    const written = Object.entries(attributes).flatMap(([key, value]) =>
      value === undefined
        ? []
        : ` ${key}="${typeof value === 'number' ? Math.round(value * 10) / 10 : value}"`,
    );
    this.elements.push(`<${name}${written.join('')}${content === '' ? '/>' : `>${content}</${name}>`}`);
  }

  /** The `tip` shows on hovering. */
  shape(name: string, attributes: Attributes, tip?: string): void {
    this.add(name, attributes, tip === undefined ? '' : `<title>${escaped(tip)}</title>`);
  }

  box(x: number, y: number, width: number, height: number, look: Attributes, tip?: string): void {
    this.shape('rect', { x, y, width: Math.max(0.5, width), height: Math.max(0, height), ...look }, tip);
  }

  line(x1: number, y1: number, x2: number, y2: number, look: Attributes = {}): void {
    this.add('line', { x1, y1, x2, y2, stroke: COLOURS.rule, ...look });
  }

  /** `y` is the middle of the line. */
  text(
    x: number,
    y: number,
    text: string,
    { size = FONT_SIZE, anchor, fill, bold, room }: TextStyle = {},
  ): void {
    const shown = room === undefined ? text : shortened(text, room, size);
    if (shown === '') return;
    const look = {
      'font-size': size === FONT_SIZE ? undefined : size,
      'text-anchor': anchor,
      'font-weight': bold ? 600 : undefined,
      fill,
    };
    this.add('text', { x, y: y + size * 0.35, ...look }, escaped(shown));
  }

  /** Swatches with their names, on as many lines as they need. Returns where they end. */
  legend(top: number, entries: readonly (readonly [name: string, look: Attributes])[]): number {
    let [x, y] = [MARGIN, top];
    for (const [name, look] of entries) {
      const width = 28 + widthOfLabels([name]);
      if (x + width > this.width - MARGIN) [x, y] = [MARGIN, y + 20];
      this.box(x, y + 4, 12, 12, { rx: 2, ...look });
      this.text(x + 18, y + 10, name, { fill: COLOURS.muted, room: 220 });
      x += width;
    }
    return entries.length === 0 ? top : y + 20;
  }

  finish(bottom: number): string {
    const [width, height] = [Math.ceil(this.width), Math.ceil(bottom + MARGIN)];
    return [
      `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img" font-family="${FONT}" font-size="${FONT_SIZE}" fill="${COLOURS.ink}">`,
      `<title>${escaped(this.heading.title)}</title>`,
      `<defs><pattern id="closed" width="6" height="6" patternUnits="userSpaceOnUse" patternTransform="rotate(45)"><rect width="6" height="6" fill="#eef1f4"/><rect width="2" height="6" fill="#b8c1cc"/></pattern></defs>`,
      `<rect width="${width}" height="${height}" fill="#fff"/>`,
      ...this.elements,
      '</svg>\n',
    ].join('\n');
  }
}

/** The look of a time that cannot be worked. */
export const CLOSED = { fill: 'url(#closed)' };
