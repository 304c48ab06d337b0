'use strict';

// What the formatters and linters leave unchecked. rustfmt passes over a line that it cannot break,
// and with it the whole statement, and neither language minds imports that go in a circle.

const {existsSync, readFileSync, readdirSync} = require('node:fs');
const {join, posix} = require('node:path');
const {ROOT} = require('./run');

const WIDTH = 100;
const FOLDERS = ['__test__', 'bench', 'js', 'safe-module', 'scripts', 'src', 'types'];
const GENERATED = ['js/binding.d.ts'];

const files = FOLDERS.flatMap(folder =>
  readdirSync(join(ROOT, folder), {recursive: true, encoding: 'utf8'})
    .map(name => `${folder}/${name.replaceAll('\\', '/')}`)
    .filter(name => /\.(rs|js|ts)$/.test(name) && !GENERATED.includes(name)),
);

/** @type {(file: string) => string} */
const read = file => readFileSync(join(ROOT, file), 'utf8');

/** @type {(file: string) => string[]} */
const longLines = file =>
  read(file)
    .split('\n')
    .flatMap((line, index) =>
      [...line].length > WIDTH ? [`${file}:${index + 1}: over ${WIDTH} columns`] : [],
    );

/** @type {(file: string) => string[]} */
const stepsOf = file => file.replace(/(\/mod\.rs|\/index\.js|\.rs|\.js)$/, '').split('/');

/** @type {(file: string) => string[][]} */
function rustImports(file) {
  const code = read(file).split('#[cfg(test)]\nmod tests {')[0];
  return [...code.matchAll(/\b(?:crate|(?:super::)*super)::(?:\{[^}]*|[\w:]+)/g)].flatMap(
    ([path]) => {
      const [head, list = ''] = path.split('{');
      const steps = head.split('::').filter(Boolean);
      const ups = steps.filter(step => step === 'super').length;
      const base = ups > 0 ? stepsOf(file).slice(0, -ups) : ['src'];
      const rest = steps.slice(ups || 1);
      return list.split(',').map(name => [...base, ...rest, name.trim()]);
    },
  );
}

/** @type {(file: string) => string[][]} */
const jsImports = file =>
  [...read(file).matchAll(/require\('(\.[^']*)'\)/g)].map(([, path]) =>
    stepsOf(posix.join(posix.dirname(file), path)),
  );

/** @type {(module: string) => boolean} */
const exists = module => ['', '.rs', '.js'].some(ending => existsSync(join(ROOT, module + ending)));

/** Which file or folder imports which of its neighbours. */
function importsAmongNeighbours() {
  /** @type {Map<string, Set<string>>} */
  const edges = new Map();
  for (const file of files.filter(name => /^(src|js)\/.*\.(rs|js)$/.test(name))) {
    const own = stepsOf(file);
    for (const other of file.endsWith('.rs') ? rustImports(file) : jsImports(file)) {
      const fork = own.findIndex((step, index) => step !== other[index]);
      const [from, to] = [own, other].map(steps => steps.slice(0, fork + 1).join('/'));
      if (fork > 0 && other[fork] && exists(to))
        edges.set(from, (edges.get(from) ?? new Set()).add(to));
    }
  }
  return edges;
}

/** @type {(edges: Map<string, Set<string>>) => string[]} */
function circles(edges) {
  const done = new Set();
  /** @type {(module: string, way: string[]) => string[]} */
  const visit = (module, way) => {
    if (way.includes(module))
      return [`a circle of imports: ${[...way.slice(way.indexOf(module)), module].join(' > ')}`];
    if (done.has(module)) return [];
    done.add(module);
    return [...(edges.get(module) ?? [])].flatMap(next => visit(next, [...way, module]));
  };
  return [...edges.keys()].flatMap(module => visit(module, []));
}

const faults = [...files.flatMap(longLines), ...circles(importsAmongNeighbours())];
for (const fault of faults) console.error(fault);
process.exitCode = faults.length > 0 ? 1 : 0;
