// Preloaded into a built program, to make it a later release: one that writes and reads the next formats.
const Module = require('node:module');

const compile = Module.prototype._compile;
Module.prototype._compile = function (source, ...rest) {
  const raised = source.replace(
    /^var (FORMAT_VERSION|CHECKPOINT_VERSION) = (\d+);/gm,
    (_, name, version) => `var ${name} = ${Number(version) + 1};`,
  );
  return compile.call(this, raised, ...rest);
};
