import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { promisify } from 'node:util';

/** A stage of the Dockerfile, with a folder in place of its file system. */
export interface Stage {
  readonly root: string;
  workdir: string;
  readonly environment: Record<string, string>;
  /** The arguments of the instructions that only describe the image, such as USER and ENTRYPOINT. */
  readonly described: Record<string, string>;
}

/** As in a container, npm inherits nothing from the script that runs the tests but the user's own settings. */
const HOST_ENVIRONMENT = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(?!config_)|NODE_ENV$|NODE_PATH$)|^npm_config_local_prefix$/.test(name),
  ),
);

function copy(
  from: string,
  sources: readonly string[],
  stage: Stage,
  destination: string,
  skipped: readonly string[],
): void {
  for (const source of sources) {
    const target = join(stage.workdir, destination, destination.endsWith('/') ? basename(source) : '');
    const filter = (path: string) => !skipped.includes(`**/${basename(path)}`);
    cpSync(join(from, source), target, { recursive: true, verbatimSymlinks: true, filter });
  }
}

/** Carries out the COPY and RUN steps of docker/Dockerfile under an empty folder, and gives the last stage. */
export async function replayDockerfile(folder: string): Promise<Stage> {
  const ignoreRules = readFileSync('.dockerignore', 'utf8').split('\n');
  const stages = new Map<string, Stage>();
  let stage!: Stage;
  for (const [, instruction, text] of readFileSync('docker/Dockerfile', 'utf8').matchAll(
    /^([A-Z]+) (.*)$/gm,
  )) {
    const words = text.split(' ');
    if (instruction === 'FROM') {
      const name = words[2] ?? 'final';
      stage = { root: join(folder, name), workdir: join(folder, name), environment: {}, described: {} };
      stages.set(name, stage);
    } else if (instruction === 'WORKDIR') {
      stage.workdir = join(stage.root, text);
      mkdirSync(stage.workdir, { recursive: true });
    } else if (instruction === 'COPY' && text.startsWith('--from=')) {
      const { root } = stages.get(words[0].slice('--from='.length)) as Stage;
      copy(root, words.slice(1, -1), stage, words[words.length - 1], []);
    } else if (instruction === 'COPY') {
      const ignored = words.slice(0, -1).find((source) => !ignoreRules.includes(`!${source}`));
      if (ignored !== undefined) throw new Error(`.dockerignore keeps ${ignored} from the build`);
      copy('.', words.slice(0, -1), stage, words[words.length - 1], ignoreRules);
    } else if (instruction === 'RUN') {
      const env = { ...HOST_ENVIRONMENT, npm_config_prefer_offline: 'true', ...stage.environment };
      await promisify(execFile)('sh', ['-c', text], { cwd: stage.workdir, env });
    } else if (instruction === 'ENV') {
      Object.assign(stage.environment, Object.fromEntries(words.map((pair) => pair.split('='))));
    } else {
      stage.described[instruction] = text;
    }
  }
  return stage;
}
