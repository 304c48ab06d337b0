'use strict';

// Changes that a codegen schema does not show.

const assert = require('node:assert/strict');
const {rmSync} = require('node:fs');
const {join} = require('node:path');
const {test} = require('node:test');
const {check, snapshot} = require('..');
const {markUnrecorded} = require('../js/host/unrecorded');
const {app, brief, under} = require('./support/app');
const {write} = require('./support/process');
const {specSource} = require('./support/specs');

const src = files => under('node_modules/lib/src', files);
const spec = line => src({'NativeDemo.ts': specSource(line)});

function after(before, change) {
  const root = app(before);
  snapshot({root, platform: 'ios'});
  assert.deepEqual(brief(check({root})), []);
  return brief(check({root: write(root, change)}));
}

const IMPORTS = "import type {Item} from './types' :: ";
const changed = path => [`unverified unrecorded-type ${path} ios`];

test('a change to an imported type is seen, although the spec file is the same', () => {
  const types = item => src({'types.ts': `export type Item = ${item}; type Other = 1;`});
  const before = {...spec(`${IMPORTS}f(a: Item[]): Promise<Item>`), ...types('{id: number}')};
  assert.deepEqual(after(before, types('{id: string}')), [
    ...changed('Demo.f()'),
    ...changed('Demo.f(a)[]'),
  ]);
  const same = '// A comment.\nexport type Item = {\n  id: number,\n};\ntype Other = 2;';
  assert.deepEqual(after(before, src({'types.ts': same})), []);
});

test('imports are followed through barrels, circles and other packages', () => {
  const sdk = id => ({'node_modules/sdk/lib/all.d.ts': `export interface Id {value: ${id}}`});
  const before = {
    ...spec(`${IMPORTS}f(): Promise<Item>`),
    ...src({
      'types/index.ts': "export * from './index'; export * from './item';",
      'types/item.ts': `import type {Id as Key} from 'sdk';
        interface Node {key: Key; next?: Node}
        export type {Node as Item};`,
    }),
    'node_modules/sdk/package.json': {types: 'lib/all.d.ts'},
    ...sdk('number'),
  };
  assert.deepEqual(after(before, sdk('string')), changed('Demo.f()'));
});

test('a result that becomes an imported type, or stops being one, is not passed', () => {
  const types = src({'types.ts': 'export type Item = {id: number}'});
  const [plain, imported] = [spec('f(): Promise<string>'), spec(`${IMPORTS}f(): Promise<Item>`)];
  assert.deepEqual(after({...plain, ...types}, imported), changed('Demo.f()'));
  assert.deepEqual(after({...imported, ...types}, plain), changed('Demo.f()'));
});

test('only the part that codegen dropped counts', () => {
  const method = (id, options) => spec(`f(a: Array<{id: ${id}, at: Date}>, b: {${options}}): void`);
  assert.deepEqual(after(method('string', ''), method('number', '')), changed('Demo.f(a)[]'));
  assert.deepEqual(
    after(method('string', 'x?: string'), method('string', 'x?: string, y?: Date[]')),
    ['note ignored-addition Demo.f(b).y ios'],
  );
});

test('the same holds in Flow', () => {
  const flow = id =>
    src({
      'NativeFlow.js': `export interface Spec extends TurboModule {
        +f: (a: {|items: ?$ReadOnlyArray<{id: ${id}, at: Date}>|}) => Promise<void>;
      }
      export default (TurboModuleRegistry.getEnforcing<Spec>('Flow'): Spec);`,
    });
  assert.deepEqual(after(flow('string'), flow('number')), changed('Flow.f(a).items[]'));
});

test('a union that older codegen leaves empty is known by its members, in any order', () => {
  const {TypeScriptParser} = require('@react-native/codegen/lib/parsers/typescript/parser');
  const hashOf = union => {
    const [path, text] = ['NativeDemo.ts', specSource(`type Mode = ${union} :: f(a: Mode): void`)];
    const parser = new TypeScriptParser();
    const {modules} = parser.parseString(text, path);
    const [param] = modules.NativeDemo.spec.methods[0].typeAnnotation.params;
    param.typeAnnotation = {type: 'UnionTypeAnnotation', memberType: 'StringTypeAnnotation'};
    markUnrecorded(modules, {path, text, program: parser.getAst(text)}, parser.getAst);
    return param.typeAnnotation.unrecorded;
  };
  assert.equal(hashOf("'a' | 'b'"), hashOf('"b" | "a"'));
  assert.notEqual(hashOf("'a' | 'b'"), hashOf("'a' | 'b' | 'c'"));
});

test('a spec that codegen stops finding is unverified while JS asks for it', () => {
  const root = app();
  snapshot({root, platform: 'ios'});
  rmSync(join(root, 'node_modules/lib/src/NativeDemo.ts'));
  assert.deepEqual(brief(check({root})), []);
  const report = check({root: write(root, src({'Demo.ts': specSource('f(): void; g(): void')}))});
  assert.deepEqual(brief(report), ['unverified unread-spec Demo ios']);
  assert.equal(report.findings[0].file, 'node_modules/lib/src/Demo.ts');
});
