export interface Example {
  readonly title: string;
  readonly description: string;
  /** In the package's examples folder. */
  readonly file: string;
}

export const EXAMPLES: readonly Example[] = [
  { title: 'Job shop', description: 'Parts through four machines', file: 'job-shop.json' },
  { title: 'Building project', description: 'Crews, a crane and a budget', file: 'project.json' },
  { title: 'Ward roster', description: 'Two weeks of shifts and requests', file: 'roster.json' },
  { title: 'Shift staffing', description: "A day's demand at the least cost", file: 'staffing.json' },
  { title: 'Service visits', description: 'Each visit to one of three vans', file: 'assignment.json' },
  { title: 'Production plan', description: 'An integer program', file: 'linear.json' },
];

export const TEMPLATE_KINDS = ['tasks', 'roster', 'staffing', 'assignment'];

const URLS = import.meta.glob<string>('../../../../examples/*.{json,xlsx}', {
  query: '?url',
  import: 'default',
  eager: true,
});

export function exampleUrl(file: string): string {
  return URLS[`../../../../examples/${file}`];
}

export async function loadExample({ title, file }: Example): Promise<File> {
  const response = await fetch(exampleUrl(file));
  if (!response.ok) throw new Error('The example could not be loaded. Reload the page and try again.');
  return new File([await response.blob()], title);
}
