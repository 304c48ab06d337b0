'use strict';

// The engine's questions about Metro (src/reach/graph/confirm.rs). A failure is an answer too.

const {existsSync, mkdtempSync, rmSync} = require('node:fs');
const {tmpdir} = require('node:os');
const {join, sep} = require('node:path');
const {runInChild} = require('./process');

/** @typedef {import('./tools').App & {platform: string, entries: string[]}} Request */
/** @typedef {(activity: string) => void} OnProgress */

const CONFIG_SECONDS = 20;
/** Before its first file, Metro lists every folder that it watches. */
const GRAPH_SECONDS = 180;
const METRO_PREFACE = /^(Error loading Metro config at|Ensure your Node\.js version)/;

/** @type {(message: import('./process').Message, root: string) => object} */
function outcome({value, error = ''}, root) {
  if (value) return {Ok: value};
  // Metro puts lines of its own before what a config has thrown.
  const lines = error.split('\n').filter(it => /\S/.test(it) && !METRO_PREFACE.test(it));
  return {
    Err: (lines[0] ?? error)
      .replaceAll(root + sep, '')
      .slice(0, 300)
      .toWellFormed(),
  };
}

/** @type {(request: Request & {seconds?: number}, onProgress?: OnProgress) => object} */
function metroSettings({seconds = CONFIG_SECONDS, ...request}, onProgress) {
  const job = {task: 'settings', request, seconds};
  return outcome(runInChild(job, "Loading Metro's config", onProgress), request.root);
}

/** @type {(request: Request & {configs: string[]}, onProgress?: OnProgress) => object} */
function metroGraph({configs, ...request}, onProgress) {
  const folder = mkdtempSync(join(tmpdir(), 'rn-compat-check-'));
  const activity = `Confirming on Metro's ${request.platform} graph`;
  try {
    const graphs = [];
    // Expo's CLI takes no other config than its own.
    const used = request.isExpo || configs.length === 0 ? [configs[0] ?? null] : configs;
    for (const way of used.flatMap(config => request.entries.map(entry => ({config, entry})))) {
      const output = join(folder, `${graphs.length}.js`);
      /** @type {(more?: object) => import('./process').Message} */
      const build = more => {
        const asked = {...request, ...way, output, ...more};
        return runInChild(
          {task: 'graph', request: asked, seconds: GRAPH_SECONDS},
          activity,
          onProgress,
        );
      };
      const message = build();
      if (!message.value && existsSync(output))
        message.value = require('./source-map').graphOfBundle({...request, bundle: output})?.graph;
      // An app may have Expo's modules, and still bundle with React Native's CLI.
      if (!message.value && request.isExpo && way.config)
        message.value = build({isExpo: false, unlessOfExpo: true}).value;
      if (!message.value) return outcome(message, request.root);
      graphs.push(message.value);
    }
    return {Ok: graphs};
  } finally {
    rmSync(folder, {recursive: true, force: true});
  }
}

module.exports = {metroGraph, metroSettings};
