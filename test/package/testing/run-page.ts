import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { transformSync } from '@swc/core';
import { type Running, readyUrl, type start } from '../../cli/testing/processes';
import { NEW_USER } from './checkout';

const BLOCK = /(<!-- not run: .+ -->\n)?^```(sh|js|ts)\n([\s\S]*?)^```/gm;
const STARTS_SERVICE = /^(npm start|(npx )?primalq serve)\b/;
/** A test cannot run the tests, and a benchmark wants the machine to itself. */
const ONLY_CHECKED = /^npm (?:run )?(test[\w:]*|bench)\b/;

/**
 * Runs a page's sh, js and ts blocks in order, as a reader would, and gives all that they printed. The service
 * runs in the background on a free port, which stands in for the page's 3000.
 */
export async function runPage(page: string, clone: string, launch: typeof start) {
  const { scripts } = JSON.parse(readFileSync(join(clone, 'package.json'), 'utf8'));
  let [cwd, url, printed] = [clone, '', ''];
  let service: Running | undefined;
  const env = () => ({ ...NEW_USER, PORT: '0', PRIMALQ_URL: url || 'unset:' });
  const located = (text: string) => {
    const address = /(127\.0\.0\.1|localhost):3000/g;
    if (url === '' && address.test(text)) throw new Error(`${page} uses the service before it starts one`);
    return text.replace(address, url.replace('http://', ''));
  };
  const run = async (source: string, command: string, args: string[]) => {
    const { status, stdout, stderr } = await launch(command, args, { cwd, env: env() }).ended;
    if (status !== 0) throw new Error(`${page}: exit code ${status} from\n${source}\n${stdout}${stderr}`);
    printed += stdout;
  };
  const runShell = async (lines: string[]) => {
    const record = join(clone, '.git/page-folder');
    const script = located(lines.splice(0).join('\n'));
    await run(script, 'bash', ['-e', '-o', 'pipefail', '-c', `${script}\npwd > '${record}'`]);
    cwd = readFileSync(record, 'utf8').trim();
  };

  try {
    for (const [, notRun, language, source] of readFileSync(join(clone, page), 'utf8').matchAll(BLOCK)) {
      if (notRun !== undefined) continue;
      if (language !== 'sh') {
        const { code } = transformSync(located(source), {
          swcrc: false,
          jsc: { target: 'es2023', parser: { syntax: 'typescript' } },
        });
        writeFileSync(join(cwd, 'snippet.mjs'), code);
        await run(source, process.execPath, ['snippet.mjs']);
        continue;
      }
      const pending: string[] = [];
      for (const line of source.split('\n')) {
        const [, script] = ONLY_CHECKED.exec(line) ?? [];
        if (script !== undefined) expect(scripts).toHaveProperty([script]);
        else if (!STARTS_SERVICE.test(line)) pending.push(line);
        else {
          await runShell(pending);
          await service?.interrupt();
          service = launch('bash', ['-c', line], { cwd, env: env() });
          url = await readyUrl(service, 300_000);
        }
      }
      await runShell(pending);
    }
  } finally {
    await service?.interrupt();
  }
  return printed;
}
