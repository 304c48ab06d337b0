'use strict';

// Time and memory of a whole `check` as the app grows tenfold.

const {execFileSync} = require('node:child_process');
const {readFileSync} = require('node:fs');
const {join} = require('node:path');
const {PEAK, inTurns, milliseconds, printTable, time} = require('./measure');

// The tests have no types, so the paths are kept from the type checker.
const {BUZZ, changedApp} = require(require.resolve('../__test__/support/reach'));
const {write} = require(require.resolve('../__test__/support/process'));

const BIN = require.resolve('../js/bin');
const SIZES = [2_000, 20_000];
/** How many screens each file imports. */
const FAN_OUT = 10;

/** About 2.5 KB. Each screen can get to the missing method, behind a guard, so all are followed. */
function screen(/** @type {number} */ n, /** @type {number} */ size) {
  const children = Array.from({length: FAN_OUT}, (_, k) => n * FAN_OUT + k + 1).filter(
    child => child < size,
  );
  const field = (/** @type {number} */ k) => `
  const [value${k}, setValue${k}] = useState<number>(props.initial?.[${k}] ?? 0);
  const onChange${k} = useCallback((next: number) => {
    if (next > props.limit) return report('too large', {field: ${k}, next});
    setValue${k}(current => Math.max(current, next));
  }, [props.limit]);`;
  /** @type {(k: number) => string} */
  const text = k => `<Text onPress={() => onChange${k}(value${k} + 1)}>{value${k}}</Text>`;
  /** @type {(child: number) => string} */
  const importOf = child => `import {Screen${child}} from '../${folder(child)}/Screen${child}';`;
  const fields = [0, 1, 2, 3, 4, 5];
  return `import React, {useCallback, useState} from 'react';
import {Text, View} from 'react-native';
import {alarm, report} from '../shared';
${children.map(importOf).join('\n')}
type Props = {initial?: number[]; limit: number};
export function Screen${n}(props: Props) {${fields.map(field).join('')}
  return (
    <View onLayout={() => alarm()}>
      ${fields.map(text).join('\n      ')}
      ${children.map(child => `<Screen${child} limit={props.limit} />`).join('\n      ')}
    </View>
  );
}
`;
}

/** @type {(n: number) => string} */
const folder = n => `part${Math.floor(n / 100)}`;

/** @type {(size: number, after: object | undefined) => string} */
function makeApp(size, after) {
  const screens = Array.from({length: size}, (_, n) => [
    `src/${folder(n)}/Screen${n}.tsx`,
    screen(n, size),
  ]);
  return write(changedApp({after}).root, {
    ...Object.fromEntries(screens),
    'src/shared.ts': `${BUZZ}\nexport const alarm = () => Buzz.rumble?.(), report = console.warn;`,
    'index.js': "import {Screen0} from './src/part0/Screen0';\nshow(<Screen0 />);",
    'peak.js': PEAK,
  });
}

/** @type {(cwd: string, flags: string[]) => string} */
function measure(cwd, flags) {
  const args = ['-r', './peak.js', BIN, 'check', '--platform', 'ios', '--fail-on', 'error'];
  const run = () => {
    try {
      execFileSync(process.execPath, [...args, ...flags], {cwd, stdio: 'pipe'});
    } catch (error) {
      // Without the analysis, the finding stays an error.
      if (!flags.includes('--no-reach')) throw error;
    }
  };
  const [ms] = inTurns(5, [() => time(run)]);
  const megabytes = Number(readFileSync(join(cwd, 'peak'), 'utf8')) / 1024;
  return `${milliseconds(ms)}, ${megabytes.toFixed(0)} MB`;
}

function benchReach() {
  const [unchanged, upgraded] = [{}, undefined].map(after =>
    SIZES.map(size => makeApp(size, after)),
  );
  printTable([
    ['`check`', ...SIZES.map(size => `${size.toLocaleString('en')} files`)],
    ['Nothing changed', ...unchanged.map(cwd => measure(cwd, []))],
    ['A missing method is followed through every file', ...upgraded.map(cwd => measure(cwd, []))],
    ['The same with `--no-reach`', ...upgraded.map(cwd => measure(cwd, ['--no-reach']))],
  ]);
}

module.exports = {benchReach};
