#!/usr/bin/env node
// Runs the commands from the bytecode that the build saved, since compiling them takes longer than a small solve.
// V8 passes over bytecode from another version of itself, and compiles as usual.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';

const filename = join(__dirname, 'commands.js');
const bytecode = join(__dirname, 'commands.bytecode');
const cachedData = existsSync(bytecode) ? readFileSync(bytecode) : undefined;
// The build leaves only ASCII in the file, and latin1 reads that with no decoding.
new Script(readFileSync(filename, 'latin1'), { filename, cachedData }).runInThisContext()(require, __dirname);
