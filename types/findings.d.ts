import type {RuleId} from './rules';

export type Platform = 'ios' | 'android';

export type Level = 'error' | 'unverified' | 'warning' | 'note';

export type Verdict = 'compatible' | 'unverified' | 'incompatible';

/** The mildest level that fails a run. */
export type FailOn = Exclude<Level, 'note'>;

export interface Finding {
  rule: RuleId;
  level: Level;
  /** The module's or the component's name. */
  spec: string;
  /** Such as `Analytics.log(options).retries`. */
  path: string;
  /** What will happen on the device. */
  message: string;
  /** What to change. */
  help: string;
  /** The type at `path`, for reading. Null where that side has none. */
  jsType: string | null;
  nativeType: string | null;
  platforms: Platform[];
  /** The js side's spec file, where it is known. */
  file?: string;
  line?: number;
}

/** Covers the findings that match every key that it has. */
export interface Waiver {
  rule?: RuleId;
  package?: string;
  /** Covers this path and everything under it. `*` stands for any text. */
  path?: string;
  /** Required in the config file. */
  reason?: string;
}

export interface CompareOptions {
  /** Both iOS and Android by default. */
  platform?: Platform | undefined;
  rules?: {readonly [rule in RuleId]?: Level | 'off'} | undefined;
  ignore?: readonly Waiver[] | undefined;
}

/** What `--format json` prints. */
export interface Report {
  reportVersion: 1;
  verdict: Verdict;
  /** Whether a finding is at the `failOn` level or worse. */
  failed: boolean;
  counts: Record<Level | 'waived', number>;
  findings: Finding[];
  waived: (Finding & {reason: string | null})[];
  unusedWaivers: Waiver[];
}

export type Format = 'text' | 'json' | 'github' | 'markdown';

export interface FormatOptions {
  format?: Format | undefined;
  /** List notes and waived findings too. */
  verbose?: boolean | undefined;
  color?: boolean | undefined;
}
