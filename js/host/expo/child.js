'use strict';

// The process in which an Expo config runs. It reads a request, and writes one result to a pipe.

const {readFileSync, statSync, writeSync} = require('node:fs');
const {syncBuiltinESMExports} = require('node:module');
const {messageOf} = require('../../errors');
const {Callers} = require('./callers');
const {confine} = require('./confine');
const {introspect} = require('./introspect');
const {watchModules} = require('./modules');
const {Scratch} = require('./scratch');
const {watchVariables} = require('./variables');

const RESULT_PIPE = 3;
const exit = process.exit.bind(process);

/** @type {(key: string, value: unknown) => unknown} */
function plain(_, value) {
  if (typeof value === 'string') return value.toWellFormed();
  if (typeof value === 'bigint' || typeof value === 'function') return String(value);
  return value;
}

/** @type {(path: string) => boolean} */
const isFile = path => statSync(path, {throwIfNoEntry: false})?.isFile() === true;

/** @param {object} result */
function finish(result) {
  const bytes = Buffer.from(JSON.stringify(result, plain));
  for (let sent = 0; sent < bytes.length;) {
    try {
      sent += writeSync(RESULT_PIPE, bytes, sent);
    } catch (error) {
      if (Object(error).code !== 'EAGAIN') throw error;
    }
  }
  // A timer that a plugin left must not keep the process.
  exit(0);
}

function main() {
  /** @type {import('./index').Request & import('./index').Attempt} */
  const request = JSON.parse(readFileSync(0, 'utf8'));
  const modules = watchModules();
  const callers = new Callers(modules);
  const variables = watchVariables(callers);
  const scratch = new Scratch(request.scratch, request.standIns !== undefined);
  const world = confine(request, callers, scratch);
  syncBuiltinESMExports();

  /** @param {object} result */
  function report(result) {
    const paths = [...world.paths];
    const envFiles = paths.filter(path => /[\\/]\.env[^\\/]*$/.test(path) && isFile(path));
    finish({
      ...result,
      modules: [...modules.loaded],
      paths,
      ...variables.read(envFiles.map(path => readFileSync(path, 'utf8'))),
      isRepeatable: world.isRepeatable && !variables.wereListed(),
      hasWritten: scratch.hasDropped,
    });
  }
  /** @param {unknown} error */
  const fail = error => report({error: messageOf(error)});
  process.on('uncaughtException', fail);
  introspect(request, {modules, scratch, world}).then(report, fail);
}

main();
