/** A Prometheus page, by each sample's name with its labels, such as `primalq_jobs{state="queued"}`. */
export async function scrape(url: string): Promise<Record<string, number>> {
  const page = await (await fetch(`${url}/metrics`)).text();
  const samples = [...page.matchAll(/^([^#\s].*) (\S+)$/gm)];
  return Object.fromEntries(samples.map(([, name, value]) => [name, Number(value)]));
}
