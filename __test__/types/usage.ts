// Compiled against the installed package. It is never run.

import * as api from 'rn-compat-check';
import type {SchemaType} from '@react-native/codegen/lib/CodegenSchema';
import {withCompatCheck} from 'rn-compat-check/metro';
import SafeModule, {create} from 'rn-compat-check/safe-module';
import {
  audit,
  check,
  snapshot,
  compareSchemas,
  type CompatError,
  type ErrorCode,
} from 'rn-compat-check';

declare const schema: SchemaType;

const result = compareSchemas(schema, new Uint8Array());
const status: 'ok' | 'patchable' | 'incompatible' = result.getSummary().status;
const code: ErrorCode = result.getErrors().incompatibilityReport.A.incompatibleSpecs[0].errorCode;
const count =
  result.getSummary().incompatibilityReport.A.incompatibleSpecs[0].changeInformation?.newTypes.size;
const isDeep = (error: CompatError) => error.code === 'ERR_TOO_DEEP';

// @ts-expect-error A number is no schema.
compareSchemas(1, '{}');

const rule: string = compareSchemas('', '', {
  platform: 'ios',
  rules: {'loose-type': 'off'},
}).getFindings()[0].rule;
// @ts-expect-error No such rule.
compareSchemas('', '', {rules: {'lose-type': 'off'}});
const texts: string[] = [
  snapshot({label: '1.0'})[0].file,
  check({against: ['a']}).builds[0].verdict,
  audit().audit.packages[0].evidence,
];
const metro: Promise<{projectRoot: string}> = withCompatCheck(Promise.resolve({projectRoot: ''}), {
  against: 'a',
});

const Scrolling = SafeModule.create({
  moduleName: ['Scrolling', 'OldScrolling'],
  mock: {speed: 1, scrollTo: (options: {x: number}) => options.x > 0},
  overrides: {7: {speed: 2, scrollTo: old => options => old(options.x, 0)}},
  isEventEmitter: true,
});
const moved: boolean = Scrolling.scrollTo({x: Scrolling.speed});
Scrolling.emitter.addListener('moved', (x: number) => x).remove();
// @ts-expect-error The mock has no such method.
Scrolling.jump();

interface Spec {
  getConstants?(): object;
  log(event: string): void;
}
create<Spec>({moduleName: 'Analytics', mock: {log() {}}}).log('a');
// @ts-expect-error The mock lacks a method of the spec.
create<Spec>({moduleName: 'Analytics', mock: {}});

const Map = SafeModule.component({
  viewName: 'Map',
  mockComponent: (props: {zoom: number}) => props.zoom,
});
Map.runCommand(Map({zoom: 1}), 'reset');

const range: string | null = api.targets({by: 'app-version', againstRef: ['v1', 'v2']}).range;
// @ts-expect-error It needs to know which version to go by.
api.targets({platform: 'ios'});
api.snapshot({ref: 'v1', buildNumber: 7})[0]?.release.runtimeVersion?.trim();
api.waive({rule: 'missing-method', reason: 'Guarded'}).remaining[0]?.reach?.chain.at(-1);
api.check({reach: false, ignore: [{path: 'A', builds: ['1.0']}]}).groups?.[0]?.blockedBy.join();

export {range, metro, moved, rule, texts, code, count, isDeep, status};
