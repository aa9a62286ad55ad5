#!/usr/bin/env node
// The bin. Node's module loader would compile the program at every start, and each function again on its first call.
import { existsSync, readFileSync } from 'node:fs';
import { BYTECODE_FILE, compileProgram, PROGRAM_FILE } from './program-file.ts';

const bytecode = existsSync(BYTECODE_FILE) ? readFileSync(BYTECODE_FILE) : undefined;
compileProgram(bytecode).runInThisContext()(require, PROGRAM_FILE);
