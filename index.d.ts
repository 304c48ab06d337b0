import type {
  AuditOptions,
  AuditReport,
  CheckOptions,
  CheckReport,
  CompareFilesOptions,
  InitOptions,
  InitResult,
  SnapshotOptions,
  TakenSnapshot,
  Targets,
  TargetsOptions,
  WaiveOptions,
  WaiveResult,
} from './types/app';
import type {DiffSummary, ExportableSchemaDiff, FormattedDiffSummary} from './types/classic';
import type {CompareOptions, Finding, FormatOptions, Report, Verdict} from './types/findings';
import type {RuleId} from './types/rules';

export type * from './types/app';
export type * from './types/classic';
export type * from './types/findings';
export type * from './types/rules';

/** `js` is the JavaScript to be run, and `native` the binary that is to run it. */
export type Side = 'js' | 'native';

/** A schema from @react-native/codegen 0.72 or later. Its entries are checked when they are read. */
export interface Schema {
  readonly libraryName?: string | undefined;
  readonly modules: {readonly [name: string]: object};
}

/** A schema as an object, as JSON text, or as the bytes of a JSON file. */
export type SchemaInput = Schema | string | Uint8Array;

export interface ComparisonResult {
  /** What will happen on the device: worst first, and then by spec and path. */
  getFindings(): Finding[];
  getVerdict(): Verdict;

  // As in @react-native/compatibility-check 0.85.2, its wrong verdicts included.
  getSummary(): DiffSummary;
  getErrors(): FormattedDiffSummary;
  getDebugInfo(): ExportableSchemaDiff[];
}

/** What every function of this package throws when it cannot do its job. */
export interface CompatError extends Error {
  code:
    | 'ERR_INVALID_ENCODING'
    | 'ERR_INVALID_JSON'
    | 'ERR_INVALID_SCHEMA'
    | 'ERR_CYCLIC_SCHEMA'
    | 'ERR_UNDEFINED_TYPE'
    | 'ERR_TOO_DEEP'
    | 'ERR_TOO_LARGE'
    | 'ERR_TOO_COMPLEX'
    | 'ERR_INVALID_OPTION'
    | 'ERR_INVALID_CONFIG'
    | 'ERR_INVALID_SPEC'
    | 'ERR_INVALID_PROJECT'
    | 'ERR_INVALID_MANIFEST'
    | 'ERR_INVALID_BUNDLE'
    | 'ERR_INVALID_SNAPSHOT'
    | 'ERR_NEWER_SNAPSHOT'
    | 'ERR_NO_SNAPSHOT'
    | 'ERR_SNAPSHOT_EXISTS'
    | 'ERR_CHECK_FAILED'
    | 'ERR_NO_CODEGEN'
    | 'ERR_GIT'
    | 'ERR_INSTALL'
    | 'ERR_FILE'
    | 'ERR_NO_ADDON'
    | 'ERR_INTERNAL';
  /** The schema at fault. */
  schema?: Side;
  file?: string;
  /** A property path, or a line and column. */
  location?: string;
}

/**
 * Compares the schema of some JavaScript with the schema of a native binary.
 *
 * @param newSchema The js side.
 * @param oldSchema The native side.
 * @param options For `getFindings()` and `getVerdict()` only.
 * @throws {CompatError} For input that is not a schema, or is past a limit.
 */
export function compareSchemas(
  newSchema: SchemaInput,
  oldSchema: SchemaInput,
  options?: CompareOptions,
): ComparisonResult;

/**
 * Records what a binary built from an app's folder has, in one file for each platform.
 *
 * @throws {CompatError}
 */
export function snapshot(options?: SnapshotOptions): TakenSnapshot[];

/**
 * Checks an app's JavaScript against the snapshots of its binaries.
 *
 * @throws {CompatError} Also when there is no snapshot to check against.
 */
export function check(options?: CheckOptions): CheckReport;

/**
 * Lists an app's native packages: what each is made of, whether it supports the New Architecture,
 * and how much of it `check` can verify.
 *
 * @throws {CompatError}
 */
export function audit(options?: AuditOptions): AuditReport;

/**
 * Lists the versions that an update with the app's JavaScript can be published to.
 *
 * @throws {CompatError}
 */
export function targets(options: TargetsOptions): Targets;

/**
 * Writes waivers for the chosen findings of a check into the config, and removes unused ones.
 *
 * @throws {CompatError} Also for a name that chooses no finding.
 */
export function waive(options: WaiveOptions): WaiveResult;

/**
 * Compares two schemas, sets of specs or packages on disk.
 *
 * @throws {CompatError}
 */
export function compare(options: CompareFilesOptions): Report;

/**
 * Writes an app's config, and takes its first snapshots. It overwrites nothing.
 *
 * @throws {CompatError}
 */
export function init(options?: InitOptions): InitResult;

/**
 * One rule's documentation, or the list of rules.
 *
 * @throws {CompatError}
 */
export function explain(rule?: RuleId): string;

/** A report as the command line prints it. */
export function formatReport(report: Report, options?: FormatOptions): string;
