import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import ts from 'typescript';
import { root } from './root.mjs';

/**
 * Writes dist/NAME.d.ts for each of `{ name: sourcePath }`, and under dist/types the declarations that they
 * lead to. Those refer to each other by relative paths, since our aliases mean nothing to a user's compiler.
 */
export function buildTypes(entryPoints) {
  const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile);
  const overrides = { noEmit: false, noCheck: true, declaration: true, emitDeclarationOnly: true };
  const options = {
    ...ts.convertCompilerOptionsFromJson(config.compilerOptions, root).options,
    ...overrides,
    pathsBasePath: root,
  };
  const sources = new Set(Object.values(entryPoints).map((path) => join(root, path)));
  const program = ts.createProgram([...sources], options);

  // The set grows as declarations turn out to need others.
  for (const source of sources) {
    let text = declarationsOf(program, source);
    for (const { fileName: specifier } of ts.preProcessFile(text).importedFiles) {
      if (!/^(\.|@primalq\/)/.test(specifier)) continue;
      const imported = join(
        ts.resolveModuleName(specifier, source, options, ts.sys).resolvedModule.resolvedFileName,
      );
      sources.add(imported);
      const path = importPath(source, imported);
      text = text
        .replaceAll(`'${specifier}'`, `'${path}'`)
        .replaceAll(`import("${specifier}")`, `import('${path}')`);
    }
    const target = join(root, 'dist/types', relative(root, source).replace(/\.ts$/, '.d.ts'));
    mkdirSync(dirname(target), { recursive: true });
    writeFileSync(target, text);
  }
  for (const [name, path] of Object.entries(entryPoints)) {
    writeFileSync(
      join(root, `dist/${name}.d.ts`),
      `export * from './types/${path.replace(/\.ts$/, '.js')}';\n`,
    );
  }
}

function declarationsOf(program, source) {
  let text;
  const { diagnostics } = program.emit(program.getSourceFile(source), (_path, content) => {
    text = content;
  });
  if (text === undefined) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})));
  return text;
}

function importPath(from, to) {
  return `./${relative(dirname(from), to).replaceAll('\\', '/')}`
    .replace(/^\.\/\.\./, '..')
    .replace(/\.ts$/, '.js');
}
