'use strict';

// The graph of a finished bundle. Metro writes each module as `__d(factory, id, dependencies)` and
// then runs the roots with `__r(id)`. The source map says which file is where.

const {existsSync, readFileSync, realpathSync, statSync} = require('node:fs');
const {basename, dirname, join, posix, resolve} = require('node:path');
const {readMap} = require('./mappings');
const {addedTo, namesIn} = require('./names');

/** @typedef {{id: string, needs: string[], first: number, last: number, code: string}} Defined */

const ID = String.raw`\d+|"[^"]*"`;
const MODULE_START = /^\w*__d\(/;
const MODULE_END = new RegExp(String.raw`\},\s*(${ID}),\s*(\[[^\]]*\]|\{"[^;]*\})(,".*")?\);?$`);
const ROOT = new RegExp(String.raw`^\w*__r\((${ID})\)`);

const isFile = (/** @type {string} */ path) =>
  !path.includes('\0') && existsSync(path) && statSync(path).isFile();

/** @type {(bundle: string, text: string) => import('./mappings').Payload | undefined} */
function mapOf(bundle, text) {
  const start = text.lastIndexOf('\n//# sourceMappingURL=');
  const url = start < 0 ? '' : text.slice(text.indexOf('=', start) + 1).split(/\s/, 1)[0];
  const inline = /^data:[^,]*;base64,/.exec(url)?.[0];
  const named = [resolve(dirname(bundle), url), join(dirname(bundle), basename(url))];
  const file = [...named, `${bundle}.map`, bundle.replace(/\.\w+$/, '.map')].find(
    it => it !== bundle && isFile(it),
  );
  if (inline) return JSON.parse(Buffer.from(url.slice(inline.length), 'base64').toString());
  return file ? JSON.parse(readFileSync(file, 'utf8').trimStart()) : undefined;
}

/**
 * Sources are absolute, from the project's or the workspace's root, or of another machine.
 *
 * @type {(sources: string[], root: string, folder: string) => (source: string) => string}
 */
function locator(sources, root, folder) {
  const plain = (/** @type {string} */ source) =>
    posix.normalize(source.replaceAll('\\', '/').replace(/^\w+:\/\/[^/]*/, ''));
  const folders = [root];
  while (dirname(folders[0]) !== folders[0]) folders.unshift(dirname(folders[0]));
  const sample = sources.filter((_, at) => at % Math.ceil(sources.length / 50) === 0).map(plain);
  const prefixes = new Set(['']);
  for (const steps of sample.map(source => source.split('/')))
    for (let count = 1; count < Math.min(steps.length, 10); count++)
      if (steps.indexOf('node_modules') === count || !steps.includes('node_modules'))
        prefixes.add(`${steps.slice(0, count).join('/')}/`);
  const ways = [...prefixes].flatMap(prefix =>
    [...folders.toReversed(), folder].map(base => (/** @type {string} */ source) => {
      return join(base, source.startsWith(prefix) ? source.slice(prefix.length) : source);
    }),
  );
  ways.unshift(source => resolve(folder, source));
  const scores = ways.map(way => sample.filter(source => isFile(way(source))).length);
  // Another checkout on this machine is not this app.
  const isHere = sample.some(source => !posix.relative(plain(root), source).startsWith('..'));
  if (!isHere) scores[0] -= 0.5;
  const best = ways[scores.indexOf(Math.max(...scores))];
  return source => {
    const path = best(plain(source));
    return isFile(path) ? realpathSync(path) : path;
  };
}

/** @param {string[]} lines */
function split(lines) {
  const [defined, roots, rest] = /** @type {[Defined[], string[], number[]]} */ ([[], [], []]);
  for (let first = 0; first < lines.length; first++) {
    if (!MODULE_START.test(lines[first])) {
      const root = ROOT.exec(lines[first]);
      if (root) roots.push(root[1]);
      else if (!lines[first].startsWith('//')) rest.push(first);
      continue;
    }
    // Its code may have a line that looks like its end, so that is looked for from the next module.
    let last = first + 1;
    while (last < lines.length && !MODULE_START.test(lines[last])) last++;
    let end;
    while (!end && --last >= first) end = MODULE_END.exec(lines[last].trimEnd());
    if (!end) return undefined;
    const needs = Object.values(JSON.parse(end[2])).filter(id => typeof id !== 'object');
    const code = lines.slice(first, last + 1).join('\n');
    defined.push({id: end[1], needs: needs.map(id => JSON.stringify(id)), first, last, code});
    first = last;
  }
  return roots.length > 0 ? {defined, roots, rest} : undefined;
}

/** @typedef {{path: string, text: string}} File */

/**
 * @param {string} bundle
 * @param {string[]} lines
 * @param {File[]} files
 * @param {number[]} byLine
 */
function connect(bundle, lines, files, byLine) {
  const parts = split(lines);
  if (!parts) return undefined;
  const [byId, taken] = [/** @type {Map<string, File>} */ (new Map()), new Set(byLine)];
  let index = byLine.slice(0, parts.defined[0]?.first).findLast(it => it !== undefined) ?? -1;
  for (const {id, first, last} of parts.defined) {
    // A module may have no mapping, and is then in its place among the sources.
    const own = byLine.slice(first, last + 1).find(it => it !== undefined);
    index = own ?? (taken.has(index + 1) ? index : index + 1);
    const file = own !== undefined || !taken.has(index) ? files[index] : undefined;
    byId.set(id, file ?? {path: `${bundle}#${id}`, text: ''});
  }
  const [modules, added] = /** @type {Record<string, unknown[]>[]} */ ([{}, {}]);
  for (const {id, needs, code} of parts.defined) {
    const {path, text} = /** @type {File} */ (byId.get(id));
    // The map is of another bundle, or the bundle is one of several.
    if (path in modules || !needs.every(it => byId.has(it))) return undefined;
    modules[path] = needs.map(it => ({to: byId.get(it)?.path}));
    added[path] = addedTo(path, code, text);
  }
  const unmapped = parts.rest.filter(line => byLine[line] === undefined);
  added[bundle] = namesIn(unmapped.map(line => lines[line]).join('\n'));
  const roots = parts.roots.reverse().map(id => byId.get(id));
  const polyfills = new Set(parts.rest.flatMap(line => files[byLine[line]] ?? []));
  if (roots.includes(undefined)) return undefined;
  return {entries: [...roots, ...polyfills].map(file => file?.path), modules, added};
}

/**
 * Of bytecode, or of another bundler's work, the map tells only which files there are.
 *
 * @param {{bundle: string, root: string}} request
 * @returns {{graph: object, hasEdges: boolean, platform?: string} | undefined}
 */
function graphOfBundle({root, ...request}) {
  const bundle = resolve(request.bundle);
  try {
    const code = readFileSync(bundle, 'utf8');
    const {sources, byLine} = readMap(mapOf(bundle, code) ?? {});
    if (sources.length === 0) return undefined;
    const names = sources.map(source => source.name);
    const locate = locator(names, root, dirname(bundle));
    /** @type {Record<string, string>} */
    const texts = {};
    const files = sources.map(({name, content}) => {
      const path = locate(name);
      const stored = isFile(path) ? readFileSync(path, 'utf8') : '';
      if (content && content !== stored) texts[path] = content.toWellFormed();
      return {path, text: content || stored};
    });
    const graph = connect(bundle, code.split('\n'), files, byLine);
    const all = `${bundle}#`;
    const listed = {entries: [all], modules: {[all]: files.map(({path}) => ({to: path}))}};
    const platform = /[\\/]Utilities[\\/]Platform\.(\w+)\.js$/m.exec(names.join('\n'))?.[1];
    return {graph: {...(graph ?? listed), texts}, hasEdges: Boolean(graph), platform};
  } catch {
    // The bundle's version is checked all the same, and the graph is found as without it.
    return undefined;
  }
}

module.exports = {graphOfBundle};
