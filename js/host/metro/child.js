'use strict';

// The process in which the app's configs and its Metro run. It writes lines of JSON to file
// descriptor 3: any number of `{activity}`, and then one `{value}` or `{error}`.

const {readFileSync, writeSync} = require('node:fs');
const {stripVTControlCharacters} = require('node:util');
const {messageOf} = require('../../errors');

/** @typedef {import('./process').Message} Message */
/** @typedef {(request: any, say: (activity: string) => void) => unknown} Task */

/** @type {Record<string, () => Task>} */
const TASKS = {
  babel: () => require('./babel-config').loadHere,
  settings: () => require('./settings').compareWithDefaults,
  graph: () => require('./build').buildGraph,
};

/** @param {Message} message */
function send(message) {
  const bytes = Buffer.from(`${JSON.stringify(message)}\n`);
  for (let sent = 0; sent < bytes.length;) {
    try {
      sent += writeSync(3, bytes, sent);
    } catch (error) {
      if (Object(error).code !== 'EAGAIN') throw error;
    }
  }
}

const exit = process.exit.bind(process);

/** @param {Message} message */
function finish(message) {
  send(message);
  // Whatever the config has left running ends here.
  process.removeAllListeners('exit');
  exit(0);
}

/** @param {unknown} error */
const fail = error => finish({error: stripVTControlCharacters(messageOf(error))});

process.on('uncaughtException', fail);
const {task, request} = JSON.parse(readFileSync(0, 'utf8'));
Promise.resolve()
  .then(() => TASKS[task]()(request, activity => send({activity})))
  .then(value => finish({value}), fail);
