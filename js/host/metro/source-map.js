'use strict';

// The graph of a finished bundle. Metro writes each module as `__d(factory, id, dependencies)` and
// then runs the roots with `__r(id)`. The source map says which file is where.

const {existsSync, readFileSync, realpathSync, statSync} = require('node:fs');
const {SourceMap} = require('node:module');
const {basename, dirname, join, posix, resolve} = require('node:path');
const {addedTo, namesIn} = require('./names');

/** @typedef {{sources?: string[], sourcesContent?: (string | null)[], sections?: any[]}} Payload */
/** @typedef {{id: string, needs: string[], first: number, last: number, code: string}} Defined */

const ID = String.raw`\d+|"[^"]*"`;
const MODULE_END = new RegExp(String.raw`\},\s*(${ID}),\s*(\[[^\]]*\]|\{"[^;]*\})(,".*")?\);?$`);
const ROOT = new RegExp(String.raw`^\w*__r\((${ID})\)`);

const isFile = (/** @type {string} */ path) =>
  !path.includes('\0') && existsSync(path) && statSync(path).isFile();

/** @type {(bundle: string, text: string) => Payload | undefined} */
function mapOf(bundle, text) {
  const start = text.lastIndexOf('\n//# sourceMappingURL=');
  const url = start < 0 ? '' : text.slice(text.indexOf('=', start) + 1).split(/\s/, 1)[0];
  const inline = /^data:[^,]*;base64,/.exec(url)?.[0];
  const named = [resolve(dirname(bundle), url), join(dirname(bundle), basename(url))];
  const file = [...named, `${bundle}.map`, bundle.replace(/\.\w+$/, '.map')].find(
    it => it !== bundle && isFile(it),
  );
  if (inline) return JSON.parse(Buffer.from(url.slice(inline.length), 'base64').toString());
  return file ? JSON.parse(readFileSync(file, 'utf8')) : undefined;
}

/** @type {(map: Payload) => [string, string | null | undefined][]} */
const sourcesOf = ({sections, sources = [], sourcesContent}) =>
  sections?.flatMap(section => sourcesOf(section.map)) ??
  sources.map((source, index) => [source, sourcesContent?.[index]]);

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
    if (!/^\w*__d\(/.test(lines[first])) {
      const root = ROOT.exec(lines[first]);
      if (root) roots.push(root[1]);
      else if (!lines[first].startsWith('//')) rest.push(first);
      continue;
    }
    // A minified module is one line. Any other is indented, and so ends at the start of one.
    let [last, end] = [first - 1, /** @type {RegExpExecArray | null} */ (null)];
    while (!end && ++last < lines.length)
      if (last === first || lines[last][0] === '}') end = MODULE_END.exec(lines[last].trimEnd());
    if (!end) return undefined;
    const needs = Object.values(JSON.parse(end[2])).filter(id => typeof id !== 'object');
    const code = lines.slice(first, last + 1).join('\n');
    defined.push({id: end[1], needs: needs.map(id => JSON.stringify(id)), first, last, code});
    first = last;
  }
  return roots.length > 0 ? {defined, roots, rest} : undefined;
}

/**
 * @param {string} bundle
 * @param {string[]} lines
 * @param {Payload} payload
 * @param {(source: string) => string} locate
 */
function connect(bundle, lines, payload, locate) {
  const parts = split(lines);
  if (!parts) return undefined;
  const map = new SourceMap(/** @type {any} */ (payload));
  /** @type {(first: number, last: number) => string | undefined} */
  const sourceOf = (first, last) => {
    const entry = /** @type {any} */ (map.findEntry(last, Infinity));
    // Metro ends each module with a mapping that has no source.
    const before = /** @type {any} */ (
      map.findEntry(entry.generatedLine, entry.generatedColumn - 1)
    );
    return [entry, before].find(it => it.originalSource && it.generatedLine >= first)
      ?.originalSource;
  };
  const contents = new Map(sourcesOf(payload));
  const sources = new Map(parts.defined.map(it => [it.id, sourceOf(it.first, it.last)]));
  const paths = new Map(
    [...sources].map(([id, it]) => [id, it ? locate(it) : `${bundle}#${id}.json`]),
  );
  const [modules, added] = /** @type {Record<string, unknown[]>[]} */ ([{}, {}]);
  for (const {id, needs, code} of parts.defined) {
    const path = String(paths.get(id));
    // The map is of another bundle, or the bundle is one of several.
    if (path in modules || !needs.every(it => paths.has(it))) return undefined;
    if (!sources.get(id) && needs.length > 1) return undefined;
    modules[path] = needs.map(it => ({to: paths.get(it)}));
    const text = contents.get(sources.get(id) ?? '') ?? (isFile(path) ? readFileSync(path) : '');
    added[path] = addedTo(path, code, String(text));
  }
  if (!parts.roots.every(id => paths.has(id))) return undefined;
  const scripts = new Set(parts.rest.flatMap(line => sourceOf(line, line) ?? []));
  const unmapped = parts.rest.filter(line => !sourceOf(line, line)).map(line => lines[line]);
  added[bundle] = namesIn(unmapped.join('\n'));
  const entries = [...parts.roots.reverse().map(id => paths.get(id)), ...[...scripts].map(locate)];
  return {entries, modules, added};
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
    const text = readFileSync(bundle, 'utf8');
    const payload = mapOf(bundle, text);
    const sources = payload ? sourcesOf(payload) : [];
    if (!payload || sources.length === 0) return undefined;
    const names = sources.map(([source]) => source);
    const locate = locator(names, root, dirname(bundle));
    const texts = sources
      .map(([source, content]) => [locate(source), content?.toWellFormed()])
      .filter(
        ([path = '', content]) =>
          content && !(isFile(path) && readFileSync(path, 'utf8') === content),
      );
    const graph = connect(bundle, text.split('\n'), payload, locate);
    const listed = {
      entries: [`${bundle}#`],
      modules: {[`${bundle}#`]: names.map(it => ({to: locate(it)}))},
    };
    const platform = /[\\/]Utilities[\\/]Platform\.(\w+)\.js$/m.exec(names.join('\n'))?.[1];
    return {
      graph: {...(graph ?? listed), texts: Object.fromEntries(texts)},
      hasEdges: !!graph,
      platform,
    };
  } catch {
    // The bundle's version is checked all the same, and the graph is found as without it.
    return undefined;
  }
}

module.exports = {graphOfBundle};
